temblor_test(server_tests LINKS temblor_server)
