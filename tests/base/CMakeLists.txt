temblor_test(base_tests LINKS temblor_base)
