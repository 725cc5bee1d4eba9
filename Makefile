# d3d9gl. `make` builds the two DLLs and the native library; README.md lists the other targets.
# Each folder with targets of its own describes them in its rules.mk.

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-builtin-rules --no-print-directory
JOBS ?= $(shell nproc)

CFLAGS ?= -O2 -g
COMMON_CFLAGS = -std=c11 -MMD -MP $(CFLAGS)

# A build is a compiler, its flags and a folder under build/. `asan` is the native build with sanitizers.
WINDOWS_BUILDS := win32 win64
NATIVE_BUILDS := native asan tsan

win32_CC := i686-w64-mingw32-gcc
win32_WINDRES := i686-w64-mingw32-windres
# 32-bit programs call with a 4-byte-aligned stack, and with x87 set to single precision.
win32_CFLAGS := -msse2 -mfpmath=sse -mincoming-stack-boundary=2 -isystem build/include/portable
win64_CC := x86_64-w64-mingw32-gcc
win64_WINDRES := x86_64-w64-mingw32-windres
win64_CFLAGS := -isystem build/include/portable

native_CC := $(CC)
native_CFLAGS = -D_GNU_SOURCE -Iinclude/native -isystem build/include/native \
    $(patsubst -I%,-isystem %,$(shell pkg-config --cflags sdl2 2>/dev/null))
native_LIBS = $(shell pkg-config --libs sdl2 2>/dev/null) -lm -pthread
asan_CC := $(CC)
asan_CFLAGS = $(native_CFLAGS) -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
asan_LIBS = $(native_LIBS)
tsan_CC := $(CC)
tsan_CFLAGS = $(native_CFLAGS) -O1 -fsanitize=thread
tsan_LIBS = $(native_LIBS)

# Headers from Debian packages, gathered so that a compiler sees only those meant for it.
MINGW_INCLUDE ?= /usr/share/mingw-w64/include
NATIVE_HEADERS := $(addprefix build/include/native/,d3d9.h d3d9types.h d3d9caps.h pshpack4.h poppack.h)
PORTABLE_HEADERS := $(addprefix build/include/portable/,xxhash.h stb)
$(foreach build,$(WINDOWS_BUILDS),$(eval $(build)_HEADERS := $(PORTABLE_HEADERS)))
$(foreach build,$(NATIVE_BUILDS),$(eval $(build)_HEADERS := $(NATIVE_HEADERS)))

$(NATIVE_HEADERS): build/include/native/%:
	@mkdir -p $(@D)
	cp $(MINGW_INCLUDE)/$* $@

$(PORTABLE_HEADERS): build/include/portable/%:
	@mkdir -p $(@D)
	ln -sfn /usr/include/$* $@

# $(call precompile_d3d9,BUILD,FOLDER,FLAGS VARIABLE,OBJECTS): reading <windows.h> would be most of the time that an
# object takes. A precompiled header serves only the flags that it was made with, so each folder has its own.
define precompile_d3d9
$(4): private $(3) += -include build/$(1)/$(2)/precompiled.h
$(4): | build/$(1)/$(2)/precompiled.h.gch

build/$(1)/$(2)/precompiled.h.gch: | $$($(1)_HEADERS)
	@mkdir -p $$(@D)
	@printf '#define COBJMACROS\n#include <d3d9.h>\n' >$$(@:.gch=)
	@$$($(1)_CC) -std=c11 $$(CFLAGS) $$($(1)_CFLAGS) $$($(3)) -x c-header $$(@:.gch=) -o $$@
endef

# $(call after_packages,GROUPS,TARGETS): install what is missing, then make the targets on every core.
after_packages = @scripts/need-packages $(1) && $(MAKE) $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS)) $(2)

.PHONY: all clean
all:
	+$(call after_packages,dll native,libraries)

clean:
	rm -rf build

include $(wildcard dlls/d3d9/rules.mk docs/examples/rules.mk tests/rules.mk tests/*/rules.mk scripts/*.mk)
-include $(shell find $(wildcard $(addprefix build/,$(WINDOWS_BUILDS) $(NATIVE_BUILDS))) /dev/null -name '*.d')
