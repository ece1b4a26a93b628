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
