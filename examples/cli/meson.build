capture_sources = files('capture.c', 'explain.c', 'hex.c', 'output.c', 'screen.c', 'source.c')

cli = executable(
  'kbdpanel',
  capture_sources,
  'decode.c', 'doctor.c', 'keyboard.c', 'keys.c', 'lines.c', 'main.c', 'query.c', 'session.c',
  'show.c', 'sim.c', 'svg.c', 'os_' + os + '.c', 'server_' + os + '.c',
  dependencies: [kbdpanel_dep, os_dependencies],
  install: true,
  install_rpath: get_option('prefix') == '/usr' ? '' : get_option('prefix') / get_option('libdir'),
)

install_man(meson.project_source_root() / 'doc/kbdpanel.1')
