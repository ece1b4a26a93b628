# What meson makes from the templates here: the DLL's version resource, and CMake's package files.
facts = {
  'VERSION': meson.project_version(),
  'VERSION_WITH_COMMAS': meson.project_version().replace('.', ','),
  'MAJOR': meson.project_version().split('.')[0],
  'DESCRIPTION': description,
  'POINTER_SIZE': cc.sizeof('void *'),
  'BINDIR': get_option('prefix') / get_option('bindir'),
  'LIBDIR': get_option('prefix') / get_option('libdir'),
  'INCLUDEDIR': get_option('prefix') / get_option('includedir'),
  'STATIC_LIBRARIES': ';'.join(os_libraries + (serialport.found() ? ['serialport'] : [])),
}

resources = []
resource_compiler = cc.get_argument_syntax() == 'msvc' ? 'rc' : 'windres'
if os == 'windows' and find_program(resource_compiler, required: false).found()
  resources = import('windows').compile_resources(
    configure_file(input: 'windows/version.rc.in', output: '@BASENAME@', configuration: facts),
  )
endif

foreach name : ['kbdpanelConfig', 'kbdpanelConfigVersion']
  configure_file(
    input: 'cmake' / name + '.cmake.in',
    output: '@BASENAME@',
    configuration: facts,
    install_dir: get_option('libdir') / 'cmake/kbdpanel',
  )
endforeach
