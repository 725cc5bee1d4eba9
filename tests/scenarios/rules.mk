# Small programs, written like conformance cases, whose logs and files the tests in tests/product/ examine.

SCENARIO_SOURCES := $(wildcard tests/scenarios/*.c) \
    $(filter tests/conformance/harness/% tests/conformance/common/%,$(call outside_folder,win32,$(CONFORMANCE_SOURCES)))

build/asan/scenarios: $(patsubst %.c,build/asan/%.o,$(SCENARIO_SOURCES)) | build/asan/libd3d9.so
	@echo "LD $@"
	@$(asan_CC) $(asan_CFLAGS) $^ -o $@ $(NATIVE_TEST_LINK) $(asan_LIBS)

PRODUCT_TEST_PREREQUISITES += build/asan/scenarios
