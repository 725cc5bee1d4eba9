# make soak, make test-address-space, and the test steps `stress` and `threads`.

HARNESS_SOURCES := $(filter tests/conformance/harness/%,$(CONFORMANCE_SOURCES)) \
    $(addprefix tests/conformance/common/,cascades.c objects.c state.c)
STRESS_SOURCES := $(HARNESS_SOURCES) $(filter-out %/address_space.c,$(wildcard tests/stress/*.c tests/stress/*/*.c))

# $(call stress_program,BUILD,NAME,FOLDER OF THE OTHER PLATFORM,OTHER OBJECTS,LIBRARIES)
define stress_program
build/$(1)/tests/stress/gl_objects.o: TEST_CFLAGS += $(DLL_INCLUDES)
build/$(1)/tests/stress/gl_objects.o: | $(GLAD)

build/$(1)/$(2): $(patsubst %.c,build/$(1)/%.o,$(call outside_folder,$(3),$(STRESS_SOURCES))) $$($(1)_OBJECTS) $(4)
	@echo "LD $$@"
	@$$($(1)_CC) $$($(1)_CFLAGS) $$^ -o $$@ $$(WRAP_ALLOCATOR) $(5)
endef

$(foreach build,$(NATIVE_BUILDS),$(eval $(call stress_program,$(build),stress,win32,,$$(native_LIBS))))
$(eval $(call stress_program,win64,stress.exe,sdl2,build/win64/glad/wgl.o,-static -ldxguid -luuid -lgdi32 -lpsapi))

ADDRESS_SPACE_OBJECTS := $(patsubst %.c,build/win32/%.o,\
    $(call outside_folder,sdl2,$(HARNESS_SOURCES)) tests/stress/win32/address_space.c)

# The second may use all 4 GB, which leaves the driver no part of its own.
build/win32/address_space.exe build/win32/address_space_large.exe: $(ADDRESS_SPACE_OBJECTS)
	@echo "LD $@"
	@$(win32_CC) $^ -o $@ $(WINDOWS_TEST_LINK) $(if $(findstring large,$@),-Xlinker --large-address-aware)

built-for-stress: build/asan/stress
built-for-threads: build/tsan/stress
built-for-soak: build/native/stress build/win64/stress.exe
built-for-address-space: build/win32/address_space.exe build/win32/address_space_large.exe build/win32/d3d9.dll

.PHONY: soak
soak: test-soak
