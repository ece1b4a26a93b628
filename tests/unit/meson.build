foreach name : [
  'amount', 'display', 'effect', 'entry', 'frame', 'keys', 'link', 'models', 'noise', 'request',
  'script', 'settings', 'sim', 'single_faults', 'soak', 'till', 'upkeep',
]
  test(
    name,
    executable('test_' + name, 'test_' + name + '.c', dependencies: support, link_with: rig),
    suite: 'unit',
    timeout: 180,
  )
endforeach

entry_driver = executable('entry_driver', 'entry_driver.c', dependencies: support)
if not meson.is_cross_build()
  test('entry_reference', python, args: [files('entry_reference.py'), entry_driver],
       suite: 'unit', timeout: 300)
endif
