# The web page. Its files, the example and the system's Chart.js become one source of the daemon.
page_files = \
	api/page/index.html api/page/icon.svg api/page/style.css \
	api/page/api.js api/page/connection.js api/page/dom.js api/page/family.js api/page/format.js \
	api/page/job.js api/page/main.js api/page/notice.js api/page/plan.js api/page/plot.js \
	api/page/progress.js api/page/queue.js api/page/repair.js api/page/scales.js \
	api/page/stream.js api/page/submit.js api/page/table.js api/page/token.js
page_assets = $(page_files) examples/week.txt examples/week.plan

nodist_api_libapi_a_SOURCES += api/assets.c
CLEANFILES += api/assets.c
api/assets.c: api/page/embed.sh api/page/local.mk $(CHART_JS) $(page_assets)
	$(AM_V_GEN)$(MKDIR_P) api && $(SHELL) $(srcdir)/api/page/embed.sh '$(CHART_JS)' \
		$(addprefix $(srcdir)/,$(page_assets)) >$@.new && mv $@.new $@

manual_DATA += docs/page.png
TESTS += tests/e2e/test_page.py
EXTRA_DIST += $(page_files) api/page/embed.sh api/page/tsconfig.json api/page/types.d.ts \
	tests/e2e/browser.py tests/e2e/test_page.py
