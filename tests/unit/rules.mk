# The unit tests, linked against the library's objects so that they reach its internals.

UNIT_OBJECTS := $(patsubst tests/%.c,build/asan/tests/%.o,$(sort $(wildcard tests/unit/*.c)))

$(UNIT_OBJECTS): TEST_CFLAGS += $(DLL_CFLAGS)
$(UNIT_OBJECTS): | $(GLAD)

build/asan/unit: $(UNIT_OBJECTS) build/asan/tests/conformance/shader/assembler.o $(asan_OBJECTS)
	@echo "LD $@"
	@$(asan_CC) $(asan_CFLAGS) $^ -o $@ $(shell pkg-config --libs check 2>/dev/null) $(asan_LIBS)
