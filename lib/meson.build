library('kbdpanel', files(
  'base/error.c',
  'base/scan.c',
  'base/settings.c',
  'chip/input.c',
  'chip/models.c',
  'chip/output.c',
  'chip/pin_bus.c',
  'chip/script_bus.c',
  'wire/decoder.c',
  'wire/frame.c',
  'wire/key.c',
  'wire/script.c',
), include_directories: includes)
