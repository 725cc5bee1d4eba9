# make demo [CUBE=file.dds] [BITS=64] [ARGS='--shader']: the cube-mapping demo, under Wine on our DLL.

EXAMPLES := docs/examples
# What any small program needs; the benchmark uses it too.
EXAMPLE_KIT := app maths shapes textures
DEMO_PARTS := main cubemap dds shaders sky

# $(call example_programs,BUILD,HOST,SUFFIX,LIBRARIES)
define example_programs
$(1)_EXAMPLE_KIT := $$(patsubst %,build/$(1)/examples/%.o,$(EXAMPLE_KIT) $(2)/host)
$(1)_COMPILE_EXAMPLE = $$($(1)_CC) $$(COMMON_CFLAGS) $$($(1)_CFLAGS) -I$(EXAMPLES) -fno-math-errno $$(WARNINGS)
$(1)_LINK_EXAMPLE = $$($(1)_CC) $$(CFLAGS) $$($(1)_CFLAGS) $$(filter %.o,$$^) -o $$@ $(4)

build/$(1)/examples/%.o: $(EXAMPLES)/%.c | $$($(1)_HEADERS)
	@mkdir -p $$(@D)
	@echo "CC $$@"
	@$$($(1)_COMPILE_EXAMPLE) -c $$< -o $$@

build/$(1)/cubemap$(3): $(DEMO_PARTS:%=build/$(1)/examples/%.o) $$($(1)_EXAMPLE_KIT) $(if $(3),,| build/$(1)/libd3d9.so)
	@echo "LD $$@"
	@$$($(1)_LINK_EXAMPLE)
endef

NATIVE_EXAMPLE_LIBS = -L$(@D) -ld3d9 -Wl,-rpath,'$$ORIGIN' $(native_LIBS)
$(foreach build,$(WINDOWS_BUILDS),$(eval $(call example_programs,$(build),win32,.exe,-static -ld3d9 -lgdi32)))
$(foreach build,$(NATIVE_BUILDS),$(eval $(call example_programs,$(build),sdl2,,$$(NATIVE_EXAMPLE_LIBS))))

DEMO_BITS = $(or $(BITS),32)
DEMO_PICTURE := build/demo.png

.PHONY: demo
demo:
	$(if $(filter 32 64,$(DEMO_BITS)),,$(error BITS must be 32 or 64))
	+$(call after_packages,dll wine,--silent $(addprefix build/win$(DEMO_BITS)/,d3d9.dll cubemap.exe))
	@WINEDLLOVERRIDES=d3d9=n scripts/with-wine sh -c 'exec $$WINE$(DEMO_BITS) "$$@"' - build/win$(DEMO_BITS)/cubemap.exe \
	    $(if $(CUBE),--cube "$$CUBE") $(if $(DISPLAY),,--screenshot $(DEMO_PICTURE)) $(ARGS)
	@$(if $(DISPLAY),,echo "There is no display, so the picture is in $(abspath $(DEMO_PICTURE))")

build/asan/unit: build/asan/examples/dds.o
PRODUCT_TEST_PREREQUISITES += build/win64/cubemap.exe
