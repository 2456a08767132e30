# libisud as it is installed. Raise the number when a change to isud.h breaks built programs.
soname = libisud.so.0
shared_library = $(soname).$(VERSION)

include_HEADERS = solver/isud.h
pkgconfig_DATA = solver/isud.pc
EXTRA_DIST += solver/isud.pc.in
CLEANFILES += solver/isud.pc solver/libisud.o solver/$(shared_library)

solver/isud.pc: solver/isud.pc.in Makefile
	$(AM_V_GEN)$(fill_in)

# Both libraries are this one object, in which every name without isud.h's prefix is local. Section
# groups are dissolved, or a linker would drop one for a C++ program's copy, with its local name.
solver/libisud.o: solver/libmethods.a
	$(AM_V_GEN)$(CC) -r -nostdlib -Wl,--force-group-allocation -o $@.new -Wl,--whole-archive $< && \
		$(OBJCOPY) --wildcard --keep-global-symbol='isud_*' $@.new && mv $@.new $@

lib_LIBRARIES = solver/libisud.a
solver_libisud_a_SOURCES =
solver_libisud_a_LIBADD = solver/libisud.o

# libtool would build a shared library only from objects of its own.
solver/$(shared_library): solver/libisud.o
	$(AM_V_CCLD)$(CC) -shared -pthread $(CFLAGS) $(AM_LDFLAGS) $(LDFLAGS) -Wl,-soname,$(soname) \
		-o $@ $< $(CLP_SHARED_LIBS) -lstdc++ -lm

all-local: solver/$(shared_library)

install-exec-local: solver/$(shared_library)
	$(MKDIR_P) '$(DESTDIR)$(libdir)'
	$(INSTALL_PROGRAM) $< '$(DESTDIR)$(libdir)'
	ln -sf $(shared_library) '$(DESTDIR)$(libdir)/$(soname)'
	ln -sf $(soname) '$(DESTDIR)$(libdir)/libisud.so'

uninstall-local:
	rm -f $(foreach name,$(shared_library) $(soname) libisud.so,'$(DESTDIR)$(libdir)/$(name)')
