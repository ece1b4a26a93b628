# What reads input, which the fuzzers link too.
cli_parsers = files(
  'capture.c', 'explain.c', 'hex.c', 'keyboard.c', 'lines.c', 'options.c', 'output.c', 'screen.c',
  'source.c', 'words.c',
)

cli = executable(
  'kbdpanel',
  cli_parsers,
  'decode.c', 'doctor.c', 'keys.c', 'main.c', 'query.c', 'session.c', 'show.c', 'sim.c', 'svg.c',
  'os_' + os + '.c', 'server_' + os + '.c',
  dependencies: [kbdpanel_dep, os_dependencies],
  install: true,
  install_rpath: get_option('prefix') == '/usr' ? '' : get_option('prefix') / get_option('libdir'),
)

install_man(meson.project_source_root() / 'doc/kbdpanel.1')
