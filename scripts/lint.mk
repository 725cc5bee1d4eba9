# make lint: clang-format and clang-tidy on all code, cppcheck on the library. A file that passed and has not
# changed since is not tidied again.

ALL_CODE := $(sort $(shell find dlls include tests docs scripts -name '*.[ch]' -o -name '*.cpp'))
ALL_HEADERS := $(filter %.h,$(ALL_CODE))
TIDY_STAMPS := $(patsubst %.c,build/lint/%.tidy,$(filter %.c,$(ALL_CODE)))

# Code that needs the real <windows.h> is in a folder named win32, or is listed here by its rules.mk.
WINDOWS_ONLY_CODE += $(foreach file,$(ALL_CODE),$(if $(findstring /win32/,$(file)),$(file)))
TIDY_WINDOWS_FLAGS := --target=x86_64-w64-mingw32 -isystem /usr/x86_64-w64-mingw32/include $(win64_CFLAGS)
TIDY_FLAGS = -std=c11 $(DLL_INCLUDES) -Itests -Idocs/examples \
    $(if $(filter $<,$(WINDOWS_ONLY_CODE)),$(TIDY_WINDOWS_FLAGS),$(native_CFLAGS))

.PHONY: lint format lint-format lint-tidy lint-cppcheck lint-layers
lint:
	+$(call after_packages,dll native lint,lint-format lint-layers lint-cppcheck lint-tidy)

format:
	clang-format -i $(ALL_CODE)

lint-format:
	@clang-format --dry-run --Werror $(ALL_CODE)

lint-tidy: $(TIDY_STAMPS)

build/lint/%.tidy: %.c $(ALL_HEADERS) .clang-tidy | $(GLAD) $(EMBEDDED) $(NATIVE_HEADERS) $(PORTABLE_HEADERS)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(TIDY_FLAGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

lint-cppcheck:
	cppcheck --quiet --std=c11 --enable=warning,performance,portability --inline-suppr --error-exitcode=1 \
	    -DWINAPI= -I$(DLL) -Iinclude $(DLL)

# From the top down. Only the encoder sees its inside, and only gl/ and platform/ see OpenGL.
LAYERS := $(addprefix api/,factory device state swapchain resources object adapter process) \
    inspect stream gl shader core platform support
lint-layers:
	@scripts/check-folders $(DLL) $(LAYERS)
	@! grep -rn '#include "stream/encoder/encoding.h"' $(DLL) --exclude-dir=encoder
	@! grep -rnE '#include <(glad|GL)/' $(DLL) --exclude-dir=gl --exclude-dir=platform
	@! grep -rnE '^#.*_WIN32' $(DLL) --exclude-dir=platform
