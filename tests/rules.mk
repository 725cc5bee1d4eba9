# make test runs every step of TEST_STEPS; make test-STEP runs one, and CASES="cube. fog.table" narrows it.

CONFORMANCE_SOURCES := $(sort $(shell find tests/conformance -name '*.c'))
# The cases are long and run once, so the compiler's time counts for more than theirs.
TEST_CFLAGS := -Itests -Iinclude -O0 -fno-strict-aliasing -Wall -Wextra -Wshadow -Wno-missing-field-initializers

outside_folder = $(foreach file,$(2),$(if $(findstring /$(1)/,$(file)),,$(file)))

# $(call conformance_program,BUILD,NAME,FOLDER OF THE OTHER PLATFORM,LIBRARY,LINK FLAGS)
define conformance_program
build/$(1)/tests/%.o: tests/%.c | $$($(1)_HEADERS)
	@mkdir -p $$(@D)
	@echo "CC $$@"
	@$$($(1)_CC) $$(COMMON_CFLAGS) $$($(1)_CFLAGS) $$(TEST_CFLAGS) -c $$< -o $$@

build/$(1)/$(2): $(patsubst %.c,build/$(1)/%.o,$(call outside_folder,$(3),$(CONFORMANCE_SOURCES))) | $(4)
	@echo "LD $$@"
	@$$($(1)_CC) $$($(1)_CFLAGS) $$^ -o $$@ $$($(5)) $$($(1)_LIBS)
endef

WINDOWS_TEST_LINK := -static -ld3d9 -ldxguid -luuid -lgdi32 -luser32
NATIVE_TEST_LINK = -L$(@D) -ld3d9 -Wl,-rpath,'$$ORIGIN'
$(foreach build,$(WINDOWS_BUILDS),$(eval $(call conformance_program,$(build),conformance.exe,sdl2,,WINDOWS_TEST_LINK)))
$(foreach build,$(NATIVE_BUILDS),\
    $(eval $(call conformance_program,$(build),conformance,win32,build/$(build)/libd3d9.so,NATIVE_TEST_LINK)))

$(foreach build,$(WINDOWS_BUILDS),\
    $(eval $(call precompile_d3d9,$(build),tests,TEST_CFLAGS,$(CONFORMANCE_SOURCES:%.c=build/$(build)/%.o))))

# The slowest step comes first, so that the others run beside it.
TEST_STEPS := win32 product unit native gl33 general win64 fuzz stress threads
OTHER_TEST_STEPS := softpipe wined3d soak address-space

# Other folders add to these: what the tests in tests/product/ need built, and the groups of packages for that.
PRODUCT_TEST_PREREQUISITES +=
TEST_PACKAGES += dll native wine test

.SECONDEXPANSION:
.PHONY: test $(foreach step,$(TEST_STEPS) $(OTHER_TEST_STEPS),test-$(step) built-for-$(step))
built-for-unit: build/asan/unit
built-for-native built-for-gl33 built-for-general built-for-softpipe: build/asan/conformance
built-for-win32: build/win32/conformance.exe build/win32/d3d9.dll
built-for-win64: build/win64/conformance.exe build/win64/d3d9.dll
built-for-wined3d: build/win64/conformance.exe
built-for-product: libraries build/asan/conformance $$(PRODUCT_TEST_PREREQUISITES)

test:
	+$(call after_packages,$(TEST_PACKAGES),$(addprefix built-for-,$(TEST_STEPS)))
	@tests/run.py $(TEST_STEPS) --cases $(CASES)

$(addprefix test-,$(TEST_STEPS) $(OTHER_TEST_STEPS)): test-%:
	+$(call after_packages,$(TEST_PACKAGES),--silent built-for-$*)
	@tests/run.py $* --cases $(CASES)
