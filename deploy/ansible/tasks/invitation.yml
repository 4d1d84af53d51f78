# Gives this computer an invitation for `role`, unless it has one for the server's present address
# whose name the server still honours.
- name: Name the server and the token
  ansible.builtin.set_fact:
    server: "{{ groups.temblor_server[0] }}"
    token_name: "{{ role }}-{{ inventory_hostname | regex_replace('[^A-Za-z0-9_-]', '-') }}"
    server_address: >-
      {{ hostvars[groups.temblor_server[0]].temblor_address | default(groups.temblor_server[0]) }}

- name: List the server's tokens
  ansible.builtin.command: temblor tokens list --json
  delegate_to: "{{ server }}"
  changed_when: false
  register: tokens

- name: Look for an invitation
  ansible.builtin.command:
    argv:
      - grep
      - -qE
      - "//{{ token_name }}[.].*@{{ server_address | regex_escape }}[:/]"
      - /etc/temblor/{{ role }}.invitation
  changed_when: false
  failed_when: false
  register: held

- name: Replace the invitation
  vars:
    honoured: "{{ tokens.stdout | from_json | rejectattr('revoked') | map(attribute='name') }}"
  block:
    - name: Revoke the one before
      ansible.builtin.command: temblor tokens revoke {{ token_name }}
      delegate_to: "{{ server }}"
      when: held.rc != 0 and token_name in honoured
    - name: Make an invitation
      ansible.builtin.command: >-
        temblor invite {{ role }} --name {{ token_name }} --address {{ server_address | quote }}
      delegate_to: "{{ server }}"
      when: held.rc != 0 or token_name not in honoured
      register: invitation
      no_log: true
    - name: Hand it over
      ansible.builtin.copy:
        content: "{{ invitation.stdout }}\n"
        dest: /etc/temblor/{{ role }}.invitation
        mode: "0600"
      when: invitation is changed
      no_log: true
