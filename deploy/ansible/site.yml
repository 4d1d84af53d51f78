# Installs a whole site from an inventory; see inventory.example.yml. Run it again after any change.
- name: Install the package
  hosts: temblor_server:temblor_nodes:temblor_gateways
  become: true
  gather_facts: false
  tasks:
    - name: Make a place for the package
      ansible.builtin.file: { path: /var/cache/temblor, state: directory, mode: "0755" }
    - name: Copy the package
      ansible.builtin.copy:
        src: "{{ temblor_package }}"
        dest: /var/cache/temblor/temblor.deb
        mode: "0644"
      register: package
    - name: Refresh the list of its dependencies
      ansible.builtin.apt: { update_cache: true }
      when: package is changed and temblor_update_apt | default(true) | bool
    - name: Install the package
      ansible.builtin.apt: { deb: /var/cache/temblor/temblor.deb }

- name: Set up the server
  hosts: temblor_server
  become: true
  gather_facts: false
  tasks:
    - name: Make sure that there is one server
      ansible.builtin.assert:
        that: groups.temblor_server | length == 1
        fail_msg: A site has one server
        quiet: true
    - name: Copy the files that the scene names
      ansible.builtin.copy: { src: "{{ item }}", dest: /etc/temblor/, mode: "0644" }
      loop: "{{ temblor_scene_files | default([]) }}"
      register: scene_files
    # It is checked beside its files, and before it replaces the one that is playing.
    - name: Copy the scene
      ansible.builtin.copy:
        src: "{{ temblor_scene }}"
        dest: /etc/temblor/scene.next.toml
        mode: "0644"
    - name: Check the scene
      ansible.builtin.command: temblor check /etc/temblor/scene.next.toml
      changed_when: false
    - name: Put the scene in place
      ansible.builtin.copy:
        src: /etc/temblor/scene.next.toml
        remote_src: true
        dest: /etc/temblor/scene.toml
        mode: "0644"
      register: scene
    - name: Run the server
      ansible.builtin.include_tasks: tasks/service.yml
      vars:
        service_unit: temblor-server
        service_file: server.conf
        service_settings: "{{ temblor_server_settings | default({}) }}"
    - name: Have a running server take up the scene
      ansible.builtin.systemd: { name: temblor-server, state: reloaded }
      when: (scene is changed or scene_files is changed) and service is not changed

- name: Set up the nodes
  hosts: temblor_nodes
  become: true
  gather_facts: false
  tasks:
    - name: Invite the computer
      ansible.builtin.include_tasks: tasks/invitation.yml
      vars: { role: node }
    - name: Install JACK
      ansible.builtin.apt: { name: jackd2, install_recommends: false }
      when: temblor_jack_settings is defined
    - name: Run JACK
      ansible.builtin.include_tasks: tasks/service.yml
      when: temblor_jack_settings is defined
      vars:
        service_unit: temblor-jack
        service_file: jack.conf
        service_settings: "{{ temblor_jack_settings }}"
    - name: Run a node for each group
      ansible.builtin.include_tasks: tasks/service.yml
      loop: "{{ temblor_groups | dict2items }}"
      loop_control: { loop_var: group, label: "{{ group.key }}" }
      vars:
        service_unit: temblor-node@{{ group.key }}
        service_file: node-{{ group.key }}.conf
        service_settings: "{{ group.value or {} }}"
        service_must_restart: "{{ invitation is changed }}"
    - name: Find the nodes that are enabled
      ansible.builtin.find:
        paths: /etc/systemd/system/multi-user.target.wants
        patterns: temblor-node@*.service
        file_type: link
      register: enabled
    - name: Stop those that the inventory does not have
      ansible.builtin.systemd: { name: "{{ item }}", state: stopped, enabled: false }
      loop: "{{ enabled.files | map(attribute='path') | map('basename') }}"
      when: item | regex_replace('^temblor-node@|[.]service$', '') not in temblor_groups

- name: Set up the gateways
  hosts: temblor_gateways
  become: true
  gather_facts: false
  tasks:
    - name: Invite the computer
      ansible.builtin.include_tasks: tasks/invitation.yml
      vars: { role: gateway }
    - name: Run the gateway
      ansible.builtin.include_tasks: tasks/service.yml
      vars:
        service_unit: temblor-gateway
        service_file: gateway.conf
        service_settings: "{{ temblor_gateway_settings | default({}) }}"
        service_must_restart: "{{ invitation is changed }}"
