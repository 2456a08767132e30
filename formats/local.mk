noinst_LIBRARIES += formats/libformats.a
formats_libformats_a_SOURCES = \
	formats/classify.c formats/classify.h \
	formats/cost_text.c formats/cost_text.h \
	formats/csv.c formats/csv.h \
	formats/csv_doubts.c formats/csv_doubts.h \
	formats/csv_layout.c formats/csv_layout.h \
	formats/csv_lists.c formats/csv_lists.h \
	formats/csv_numbers.c formats/csv_numbers.h \
	formats/csv_report.c formats/csv_report.h \
	formats/csv_roles.c formats/csv_roles.h \
	formats/csv_table.c formats/csv_table.h \
	formats/csv_uses.c formats/csv_uses.h \
	formats/edits.c formats/edits.h \
	formats/edits_record.c formats/edits_record.h \
	formats/encoding.c formats/encoding.h \
	formats/format.c formats/format.h \
	formats/inspect.c formats/inspect.h \
	formats/json.c formats/json.h \
	formats/json_cursor.c formats/json_cursor.h \
	formats/json_export.c formats/json_export.h \
	formats/json_limits.c formats/json_limits.h \
	formats/json_members.c formats/json_members.h \
	formats/limits_file.c formats/limits_file.h \
	formats/linear_model.c formats/linear_model.h \
	formats/lp.c formats/lp.h \
	formats/lp_tokens.c formats/lp_tokens.h \
	formats/mps.c formats/mps.h \
	formats/mps_export.c formats/mps_export.h \
	formats/mps_sections.c formats/mps_sections.h \
	formats/orlib.c formats/orlib.h \
	formats/plan.c formats/plan.h \
	formats/plan_csv.c formats/plan_csv.h \
	formats/plan_json.c formats/plan_json.h \
	formats/reading.h \
	formats/solver_solution.c formats/solver_solution.h \
	formats/submission.c formats/submission.h \
	formats/truth_text.c formats/truth_text.h
formats_libformats_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(JANSSON_CFLAGS) $(ZLIB_CFLAGS)
formats_libs = formats/libformats.a $(job_libs) $(ZLIB_LIBS)
