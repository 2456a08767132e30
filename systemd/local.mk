EXTRA_DIST += systemd/isud.conf systemd/isudd.env.sample.in systemd/isudd.service.in \
	systemd/isudd.socket
filled_systemd_files = systemd/isudd.env.sample systemd/isudd.service
CLEANFILES += $(filled_systemd_files)

if SYSTEMD_UNITS
systemdsystemunit_DATA = systemd/isudd.service systemd/isudd.socket
sysusersdir = $(prefix)/lib/sysusers.d
sysusers_DATA = systemd/isud.conf
# Only a sample, so that installing again keeps the operator's settings.
settingsdir = $(sysconfdir)/isud
settings_DATA = systemd/isudd.env.sample
endif

$(filled_systemd_files): %: %.in Makefile
	$(AM_V_GEN)$(fill_in)
