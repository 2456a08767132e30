man_pages = man/isud.1 man/isudd.8
EXTRA_DIST += man/help.sh man/isud.h2m man/isudd.h2m
CLEANFILES += $(man_pages)

if MAN_PAGES
man_MANS = $(man_pages)
endif

if MAKE_MAN_PAGES
make_page = $(MKDIR_P) man && PROGRAM=./$(basename $(@F)) $(HELP2MAN) --no-info \
	--include=$(srcdir)/$(basename $@).h2m --output=$@.new $(srcdir)/man/help.sh

man/isud.1: isud$(EXEEXT) man/isud.h2m man/help.sh
	$(AM_V_GEN)$(make_page) --section=1 && mv $@.new $@

man/isudd.8: isudd$(EXEEXT) man/isudd.h2m man/help.sh
	$(AM_V_GEN)$(make_page) --section=8 && mv $@.new $@
else
$(man_pages): man/%: $(srcdir)/man/prebuilt/%
	$(AM_V_GEN)$(MKDIR_P) man && cat $< >$@
endif

dist-hook: $(man_pages)
	$(MKDIR_P) $(distdir)/man/prebuilt
	cp $(man_pages) $(distdir)/man/prebuilt
