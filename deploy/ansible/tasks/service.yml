# Writes one service's settings, and has it run with them, now and after every boot.
- name: Write {{ service_file }}
  ansible.builtin.copy:
    content: |
      # Written by Ansible.
      {% for key, value in service_settings | dictsort %}
      {{ key | upper }}={{ value | string | to_json(ensure_ascii=false) }}
      {% endfor %}
    dest: /etc/temblor/{{ service_file }}
    mode: "0644"
  register: settings

- name: Run {{ service_unit }}
  ansible.builtin.systemd:
    name: "{{ service_unit }}"
    enabled: true
    state: "{{ 'restarted' if settings is changed or service_must_restart | default(false) else 'started' }}"
  register: service
