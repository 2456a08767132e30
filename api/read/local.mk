api_libapi_a_SOURCES += \
	api/indices.c api/indices.h \
	api/sheet.c api/sheet.h \
	api/statistics.c api/statistics.h \
	api/words.c api/words.h \
	api/read/amount.c api/read/amount.h \
	api/read/cards.c api/read/cards.h \
	api/read/csv.c api/read/csv.h \
	api/read/format.c api/read/format.h \
	api/read/mps.c api/read/mps.h \
	api/read/orlib.c api/read/orlib.h \
	api/read/plan.c api/read/plan.h \
	api/read/table.c api/read/table.h \
	api/read/text.c api/read/text.h
