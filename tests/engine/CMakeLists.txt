temblor_test(engine_tests LINKS temblor_engine)
