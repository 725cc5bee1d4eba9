# The library, in every build.

DLL := dlls/d3d9
DLL_SOURCES := $(sort $(shell find $(DLL) -name '*.c'))
WINDOWS_SOURCES := $(filter-out $(DLL)/platform/sdl2/%,$(DLL_SOURCES))
NATIVE_SOURCES := $(filter-out $(DLL)/platform/win32/%,$(DLL_SOURCES))

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef -Wwrite-strings \
    -Wpointer-arith -Wformat=2 -Wfloat-conversion -Werror
DLL_INCLUDES := -I$(DLL) -Iinclude -Ibuild/generated -isystem build/glad/include
DLL_CFLAGS := $(DLL_INCLUDES) -fno-strict-aliasing -fno-math-errno

GLAD := build/glad/src/gl.c

$(GLAD): $(DLL)/gl/extensions.txt
	glad --quiet --reproducible --api gl:core=3.3,wgl=1.0 --extensions $< --out-path build/glad c 2>/dev/null
	@touch $@

# The bytes of these files, as initialisers. The page's scripts become one, which page.js ends.
PAGE := $(DLL)/inspect/capture/page
EMBEDDED := $(addprefix build/generated/,profiles.inc capture-page.html.inc capture-page.css.inc capture-page.js.inc)

build/generated/profiles.inc: $(DLL)/support/profiles.conf
build/generated/capture-page.html.inc: $(PAGE)/page.html
build/generated/capture-page.css.inc: $(PAGE)/page.css
build/generated/capture-page.js.inc: $(filter-out %/page.js,$(sort $(wildcard $(PAGE)/*.js))) $(PAGE)/page.js
$(EMBEDDED):
	@mkdir -p $(@D)
	@od -An -v -tx1 $^ | sed 's/ \(..\)/0x\1,/g' >$@

# $(call library_objects,BUILD,SOURCES,FLAGS)
define library_objects
$(1)_OBJECTS := $$(patsubst $(DLL)/%.c,build/$(1)/dll/%.o,$(2)) build/$(1)/glad/gl.o

build/$(1)/dll/%.o: $(DLL)/%.c | $(GLAD) $(EMBEDDED) $$($(1)_HEADERS)
	@mkdir -p $$(@D)
	@echo "CC $$@"
	@$$($(1)_CC) $$(COMMON_CFLAGS) $$($(1)_CFLAGS) $$(DLL_CFLAGS) $$(WARNINGS) $(3) -c $$< -o $$@

build/$(1)/glad/%.o: $(GLAD)
	@mkdir -p $$(@D)
	@echo "CC $$@"
	@$$($(1)_CC) $$(COMMON_CFLAGS) $$($(1)_CFLAGS) $$(DLL_INCLUDES) $(3) -c build/glad/src/$$*.c -o $$@
endef

# DWORD is a 32-bit long on Windows and an int elsewhere, so only the native build can check format strings.
define windows_library
$(call library_objects,$(1),$(WINDOWS_SOURCES),-Wno-format -Wno-format-security -Wno-format-nonliteral)

$(call precompile_d3d9,$(1),dll,DLL_CFLAGS,$(WINDOWS_SOURCES:$(DLL)/%.c=build/$(1)/dll/%.o))

build/$(1)/dll/version.o: $(DLL)/version.rc include/d3d9gl.h
	@mkdir -p $$(@D)
	$$($(1)_WINDRES) -Iinclude $$< $$@

build/$(1)/d3d9.dll: $$($(1)_OBJECTS) build/$(1)/glad/wgl.o build/$(1)/dll/version.o $(DLL)/d3d9.def
	@echo "LD $$@"
	@$$($(1)_CC) $$(CFLAGS) -shared -static -Wl,--enable-stdcall-fixup,--no-insert-timestamp $$^ -o $$@ \
	    -lgdi32 -luser32 -ldxguid -luuid
endef

define native_library
$(call library_objects,$(1),$(NATIVE_SOURCES),-fPIC -fvisibility=hidden)

build/$(1)/libd3d9.so: $$($(1)_OBJECTS)
	@echo "LD $$@"
	@$$($(1)_CC) $$(CFLAGS) $$($(1)_CFLAGS) -shared -Wl,-soname,libd3d9.so $$^ -o $$@ $$($(1)_LIBS)
endef

$(foreach build,$(WINDOWS_BUILDS),$(eval $(call windows_library,$(build))))
$(foreach build,$(NATIVE_BUILDS),$(eval $(call native_library,$(build))))

.PHONY: libraries
libraries: build/win32/d3d9.dll build/win64/d3d9.dll build/native/libd3d9.so
