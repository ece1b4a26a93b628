# The freestanding core: no OS call, no heap, no stdio, no floating point, no mutable global.
core_sources = files(
  'base/error.c', 'base/scan.c', 'base/settings.c',
  'wire/decoder.c', 'wire/frame.c', 'wire/key.c', 'wire/script.c',
  'chip/input.c', 'chip/models.c', 'chip/output.c', 'chip/pin_bus.c', 'chip/script_bus.c',
  'display/amount.c', 'display/display.c', 'display/font.c', 'display/glass.c', 'display/plan.c',
  'entry/entry.c', 'entry/sum.c',
  'panel/command.c', 'panel/damage.c', 'panel/effect.c', 'panel/events.c', 'panel/link.c',
  'panel/loop.c', 'panel/panel.c', 'panel/receive.c', 'panel/request.c', 'panel/settings.c',
  'panel/upkeep.c',
)

sources = core_sources + files(
  'sim/chip.c', 'sim/firmware.c', 'sim/line.c', 'sim/sim.c', 'sim/view.c',
  'port/custom.c', 'port/host.c', 'port/name.c', 'port/port.c', 'port/tcp.c',
  'port' / os / 'os.c', 'port' / os / 'socket.c',
  'port' / os / (os == 'windows' and not serialport.found() ? 'no_device.c' : 'device.c'),
  serialport.found() ? 'port/serialport.c' : 'port/no_serialport.c',
  host_machine.system() == 'linux' ? 'port/i2c_linux.c' : 'port/no_i2c.c',
)

internal_includes = include_directories('.', 'port' / os)

libkbdpanel = library(
  'kbdpanel',
  sources,
  include_directories: [includes, internal_includes],
  c_args: ['-DKBDP_VERSION="@0@"'.format(meson.project_version())] +
          (get_option('default_library') == 'static' ? [] : ['-DKBDPANEL_BUILDING_DLL']),
  dependencies: [os_dependencies, serialport],
  gnu_symbol_visibility: 'hidden',
  # The library waits on a 9600-baud wire, so a release is built for size.
  override_options: get_option('optimization') == '3' ? ['optimization=s'] : [],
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
