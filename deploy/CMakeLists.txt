# What is installed besides the program, and the Debian package of it all.
include(GNUInstallDirs)

# The units share their hardening, which is written once.
file(READ systemd/hardening.conf hardening)
string(STRIP "${hardening}" hardening)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS systemd/hardening.conf)
foreach(part server node@ gateway jack)
  set(unit "temblor-${part}.service")
  configure_file("systemd/${unit}.in" "${unit}" @ONLY)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/${unit}" DESTINATION lib/systemd/system)
endforeach()
install(FILES systemd/users.conf DESTINATION lib/sysusers.d RENAME temblor.conf)

# The manual page is made from the program's own help, so the program must run here.
if(NOT CMAKE_CROSSCOMPILING)
  string(CONFIGURE [[
    set(page "@CMAKE_INSTALL_MANDIR@/man1/temblor.1.gz")
    cmake_path(ABSOLUTE_PATH page BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
    message(STATUS "Installing: $ENV{DESTDIR}${page}")
    execute_process(COMMAND_ERROR_IS_FATAL ANY
      COMMAND "@CMAKE_CURRENT_SOURCE_DIR@/shell/make-manual" "$<TARGET_FILE:temblor>"
      COMMAND gzip -9n
      COMMAND install -D -m 644 /dev/stdin "$ENV{DESTDIR}${page}")
    list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${page}")
  ]] install_manual @ONLY)
  install(CODE "${install_manual}")
endif()
install(FILES shell/completion.bash RENAME temblor
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(DIRECTORY ansible grafana prometheus DESTINATION "${CMAKE_INSTALL_DATADIR}/temblor")
install(FILES "${PROJECT_SOURCE_DIR}/README.md" DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" DESTINATION "${CMAKE_INSTALL_DOCDIR}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "Temblor <root@localhost>" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"A server, audio nodes, a sensor gateway and a dashboard for sound installations
that play unattended for months, and can play any past hour again.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, tzdata, systemd | systemd-standalone-sysusers | systemd-sysusers")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "avahi-daemon, bash-completion, jackd2, libnss-mdns, prometheus")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
foreach(script postinst prerm postrm)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${CMAKE_CURRENT_SOURCE_DIR}/debian/${script}")
endforeach()
include(CPack)
