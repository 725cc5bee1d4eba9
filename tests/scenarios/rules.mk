# Small programs, written like conformance cases, whose logs and files the tests in tests/product/ examine.

SCENARIO_SOURCES := $(wildcard tests/scenarios/*.c) \
    $(filter tests/conformance/harness/% tests/conformance/common/% %/shader/shaders.c %/shader/assembler.c,\
        $(call outside_folder,win32,$(CONFORMANCE_SOURCES)))

build/asan/scenarios: $(patsubst %.c,build/asan/%.o,$(SCENARIO_SOURCES)) | build/asan/libd3d9.so
	@echo "LD $@"
	@$(asan_CC) $(asan_CFLAGS) $^ -o $@ $(NATIVE_TEST_LINK) $(asan_LIBS)

# make changed-demo CHANGED=FOLDER/FILE.c links FOLDER/cubemap with that file in the place of the demo's own.
.PHONY: changed-demo
changed-demo:
	@$(native_CC) -std=c11 $(native_CFLAGS) -w -Iinclude -Idocs/examples $(CHANGED) -o $(dir $(CHANGED))cubemap \
	    $(filter-out %/$(notdir $(CHANGED:.c=.o)),$(DEMO_PARTS:%=build/native/examples/%.o) $(native_EXAMPLE_KIT)) \
	    -Lbuild/native -ld3d9 -Wl,-rpath,$(abspath build/native) $(native_LIBS)

PRODUCT_TEST_PREREQUISITES += build/asan/scenarios build/native/cubemap
