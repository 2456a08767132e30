api_libapi_a_SOURCES += \
	api/read/amount.c api/read/amount.h \
	api/read/cards.c api/read/cards.h \
	api/read/csv.c api/read/csv.h \
	api/read/cursor.c api/read/cursor.h \
	api/read/edits.c api/read/edits.h \
	api/read/format.c api/read/format.h \
	api/read/json.c api/read/json.h \
	api/read/members.c api/read/members.h \
	api/read/mps.c api/read/mps.h \
	api/read/orlib.c api/read/orlib.h \
	api/read/plan.c api/read/plan.h \
	api/read/submission.c api/read/submission.h \
	api/read/table.c api/read/table.h \
	api/read/text.c api/read/text.h
