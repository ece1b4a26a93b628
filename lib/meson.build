sources = files(
  'base/error.c', 'base/scan.c', 'base/settings.c',
  'wire/decoder.c', 'wire/frame.c', 'wire/key.c', 'wire/script.c',
  'chip/input.c', 'chip/models.c', 'chip/output.c', 'chip/pin_bus.c', 'chip/script_bus.c',
  'display/amount.c', 'display/display.c', 'display/font.c', 'display/glass.c', 'display/plan.c',
  'entry/entry.c', 'entry/sum.c',
  'panel/command.c', 'panel/damage.c', 'panel/effect.c', 'panel/events.c', 'panel/link.c',
  'panel/panel.c', 'panel/receive.c', 'panel/request.c', 'panel/settings.c', 'panel/upkeep.c',
  'sim/chip.c', 'sim/firmware.c', 'sim/line.c', 'sim/sim.c', 'sim/view.c',
  'port/custom.c', 'port/host.c', 'port/name.c', 'port/port.c', 'port/simulated.c', 'port/tcp.c',
  'port' / os / 'os.c', 'port' / os / 'socket.c',
  'port' / os / (os == 'windows' and not serialport.found() ? 'no_device.c' : 'device.c'),
  serialport.found() ? 'port/serialport.c' : 'port/no_serialport.c',
  host_machine.system() == 'linux' ? 'port/i2c_linux.c' : 'port/no_i2c.c',
)

internal_includes = include_directories('.', 'port' / os)

lib_args = ['-DKBDP_VERSION="@0@"'.format(meson.project_version())]
if get_option('default_library') != 'static'
  lib_args += '-DKBDPANEL_BUILDING_DLL'
endif

# The library waits on a 9600-baud wire, so a release is built for size. That includes leaving out
# the unwind tables, a fifth of it, but for the file that calls the program's event callback.
for_size = get_option('optimization') == '3'
size_options = for_size ? ['optimization=s'] : []
size_args = []
if for_size and os == 'posix'
  size_args = cc.get_supported_arguments('-fno-asynchronous-unwind-tables', '-fno-plt')
endif

loop = static_library(
  'loop',
  'panel/loop.c',
  include_directories: [includes, internal_includes],
  c_args: lib_args,
  gnu_symbol_visibility: 'hidden',
  override_options: size_options,
  pic: true,
)

libkbdpanel = library(
  'kbdpanel',
  sources,
  link_whole: loop,
  include_directories: [includes, internal_includes],
  c_args: lib_args + size_args,
  link_args: cc.get_supported_link_arguments('-Wl,-Bsymbolic-functions'),
  dependencies: [os_dependencies, serialport],
  gnu_symbol_visibility: 'hidden',
  override_options: size_options,
  version: meson.project_version(),
  soversion: 1,
  install: true,
)

kbdpanel_dep = declare_dependency(link_with: libkbdpanel, include_directories: includes)
meson.override_dependency('kbdpanel', kbdpanel_dep)

import('pkgconfig').generate(
  libkbdpanel,
  name: 'kbdpanel',
  description: 'Drives the serial cashier\'s keypad with its ten-digit LCD',
)
