# make bench [BITS=64] [WINE_VERSION=10] [ARGS='--quick objects']: our DLL against wined3d.
# ARGS=--help lists the choices.
# make build/native/bench: the same scenes without Wine, for a profiler.

BENCH := tests/bench
BENCH_SHARED_PARTS := measure field
BENCH_PARTS := main props fixed_function streaming programs game level $(BENCH_SHARED_PARTS)

# $(call bench_program,BUILD,SUFFIX)
define bench_program
build/$(1)/bench-objects/%.o: $(BENCH)/%.c | $(GLAD) $$($(1)_HEADERS)
	@mkdir -p $$(@D)
	@echo "CC $$@"
	@$$($(1)_COMPILE_EXAMPLE) -isystem build/glad/include -c $$< -o $$@

build/$(1)/bench$(2): $(BENCH_PARTS:%=build/$(1)/bench-objects/%.o) $$($(1)_EXAMPLE_KIT) \
    $(if $(2),,| build/$(1)/libd3d9.so)
	@echo "LD $$@"
	@$$($(1)_LINK_EXAMPLE)
endef

define bench_limit
build/$(1)/instanced-gl.exe: $(patsubst %,build/$(1)/bench-objects/%.o,win32/instanced_gl gl_kit $(BENCH_SHARED_PARTS)) \
    $$($(1)_EXAMPLE_KIT) build/$(1)/glad/gl.o
	@echo "LD $$@"
	@$$($(1)_LINK_EXAMPLE) -lopengl32
endef

build/native/level-gl: $(patsubst %,build/native/bench-objects/%.o,sdl2/level_gl gl_kit level $(BENCH_SHARED_PARTS)) \
    $(native_EXAMPLE_KIT) build/native/glad/gl.o | build/native/libd3d9.so
	@echo "LD $@"
	@$(native_LINK_EXAMPLE)

$(foreach build,$(WINDOWS_BUILDS),$(eval $(call bench_program,$(build),.exe)) $(eval $(call bench_limit,$(build))))
$(foreach build,$(NATIVE_BUILDS),$(eval $(call bench_program,$(build),)))

PRODUCT_TEST_PREREQUISITES += build/win64/bench.exe build/win64/instanced-gl.exe

.PHONY: bench
bench:
ifeq ($(WINE_VERSION),10)
	+$(call after_packages,dll native wine trixie,--silent $(addprefix build/win64/,d3d9.dll bench.exe instanced-gl.exe) \
	    build/native/bench build/native/level-gl)
	@scripts/with-trixie scripts/with-wine python3 $(BENCH)/compare.py --wine 10 --bits 64 $(ARGS)
else
	+$(call after_packages,dll wine,--silent $(foreach bits,$(or $(BITS),32 64),\
	    $(addprefix build/win$(bits)/,d3d9.dll bench.exe instanced-gl.exe)))
	@scripts/with-wine python3 $(BENCH)/compare.py $(if $(BITS),--bits $(BITS)) $(ARGS)
endif
