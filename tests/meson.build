cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  warning('CMocka is missing: NO TESTS are built')
  subdir_done()
endif

python = find_program('python3')

subdir('chips')
