# make dist: the release archive. make install and make uninstall [PREFIX=/usr/local] [DESTDIR=...].

VERSION := $(shell sed -n 's/.*D3D9GL_VERSION "\(.*\)"/\1/p' include/d3d9gl.h)
PREFIX ?= /usr/local
RELEASE := d3d9gl-$(VERSION)
STAGED := build/dist/$(RELEASE)

PROBE := scripts/d3d9gl_command/probe.c
PROBES := $(WINDOWS_BUILDS:%=build/%/d3d9gl-probe.exe)
WINDOWS_ONLY_CODE += $(PROBE)
PRODUCT_TEST_PREREQUISITES += $(STAGED)/VERSION

libraries: $(PROBES)

build/%/d3d9gl-probe.exe: $(PROBE)
	@mkdir -p $(@D)
	@echo "CC $@"
	@$($*_CC) -std=c11 -Os -s $(WARNINGS) $< -o $@ -Wl,--no-insert-timestamp -ld3d9

# Their code is compiled into the DLLs, so their notices travel with them.
EMBEDDED_PACKAGES := libxxhash-dev libstb-dev python3-glad mingw-w64-common
COMMAND_FILES := scripts/d3d9gl $(wildcard scripts/d3d9gl_command/*.py)
MANUAL := $(wildcard README.md docs/*.md docs/images/*)

$(STAGED)/VERSION: $(WINDOWS_BUILDS:%=build/%/d3d9.dll) $(PROBES) $(COMMAND_FILES) $(MANUAL) LICENSE
	@rm -rf $(STAGED) && mkdir -p $(addprefix $(STAGED)/,x32 x64 licenses)
	@for bits in 32 64; do cp build/win$$bits/d3d9gl-probe.exe $(STAGED)/x$$bits/; done
	@SOURCE_DATE_EPOCH=0 $(win32_WINDRES:windres=strip) --strip-debug -p build/win32/d3d9.dll -o $(STAGED)/x32/d3d9.dll
	@SOURCE_DATE_EPOCH=0 $(win64_WINDRES:windres=strip) --strip-debug -p build/win64/d3d9.dll -o $(STAGED)/x64/d3d9.dll
	@cd scripts && cp --parents $(COMMAND_FILES:scripts/%=%) ../$(STAGED)/
	@cp --parents LICENSE $(MANUAL) $(STAGED)/
	@for package in $(EMBEDDED_PACKAGES); do \
	    cp /usr/share/doc/$$package/copyright $(STAGED)/licenses/$$package.txt || \
	    echo "Add the licence of $$package before you pass this on."; done
	@echo $(VERSION) >$@

build/$(RELEASE).tar.gz: $(STAGED)/VERSION
	@tar --create --gzip --file $@ --sort=name --owner=0 --group=0 --mode=go-w,a+rX -C build/dist $(RELEASE)

# Not every shell expands the tilde in PREFIX=~/.local.
INSTALL_PREFIX = $(if $(filter ~%,$(firstword $(PREFIX))),$(subst ~,$(HOME),$(PREFIX)),$(PREFIX))
INSTALL_ROOT = $(DESTDIR)$(INSTALL_PREFIX)
REMOVE_INSTALLED = rm -rf \
    $(foreach path,bin/d3d9gl lib/d3d9gl include/d3d9gl lib/pkgconfig/d3d9gl.pc,"$(INSTALL_ROOT)/$(path)")
# abspath would split a name at its spaces.
PKG_CONFIG_PREFIX = $$(realpath -ms "$(INSTALL_PREFIX)" | sed 's/ /\\ /g')
LGPL_TEXT ?= /usr/share/common-licenses/LGPL-2.1

.PHONY: dist install uninstall
dist:
	+$(call after_packages,dll,build/$(RELEASE).tar.gz)
	@echo "The release archive is build/$(RELEASE).tar.gz"

# The headers get a folder of their own, so that no other program finds a windows.h by accident. mingw-w64's d3d9*.h
# are under the LGPL, which asks that its text go with them.
install:
	+$(call after_packages,dll native,$(STAGED)/VERSION build/native/libd3d9.so $(NATIVE_HEADERS))
	@$(REMOVE_INSTALLED)
	@install -d $(foreach folder,bin lib/pkgconfig include/d3d9gl,"$(INSTALL_ROOT)/$(folder)")
	@cp -R $(STAGED) "$(INSTALL_ROOT)/lib/d3d9gl" && chmod -R a+rX "$(INSTALL_ROOT)/lib/d3d9gl"
	@ln -s ../lib/d3d9gl/d3d9gl "$(INSTALL_ROOT)/bin/d3d9gl"
	@install -m 644 build/native/libd3d9.so "$(INSTALL_ROOT)/lib/d3d9gl/"
	@install -m 644 include/*.h include/native/*.h $(NATIVE_HEADERS) "$(INSTALL_ROOT)/include/d3d9gl/"
	@install -m 644 $(LGPL_TEXT) "$(INSTALL_ROOT)/include/d3d9gl/COPYING.d3d9-headers"
	@{ printf 'prefix=%s\nversion=%s\n' "$(PKG_CONFIG_PREFIX)" $(VERSION); cat scripts/d3d9gl.pc.in; } \
	    >"$(INSTALL_ROOT)/lib/pkgconfig/d3d9gl.pc" && chmod 644 "$(INSTALL_ROOT)/lib/pkgconfig/d3d9gl.pc"
	@echo "Installed d3d9gl $(VERSION) in $(INSTALL_ROOT)"

uninstall:
	@$(REMOVE_INSTALLED)
