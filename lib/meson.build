library('kbdpanel', files(
  'base/error.c',
  'base/scan.c',
  'base/settings.c',
  'wire/decoder.c',
  'wire/frame.c',
  'wire/key.c',
  'wire/script.c',
), include_directories: includes)
