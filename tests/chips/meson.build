chip_rig = declare_dependency(
  link_with: static_library(
    'chip_rig',
    files('model.c', 'model_strobe.c', 'model_tm1650.c', 'model_touch.c', 'rig.c'),
    dependencies: [kbdpanel_dep, cmocka],
  ),
  dependencies: [kbdpanel_dep, cmocka],
)

foreach name : ['models', 'output', 'keys', 'touch', 'bus', 'glass', 'refusals', 'keypad']
  test(
    'chip_' + name,
    executable('test_chip_' + name, 'test_' + name + '.c', dependencies: chip_rig),
    suite: 'chips',
  )
endforeach

if get_option('system_tests')
  test(
    'chip_sigrok',
    python,
    args: [
      files('test_sigrok.py'),
      find_program('sigrok-cli').full_path(),
      executable('record_traces', 'record_traces.c', dependencies: chip_rig),
    ],
    suite: ['chips', 'system'],
  )
endif
