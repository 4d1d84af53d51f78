# Copy this, put in your own computers, and run:
#   ansible-playbook -i inventory.yml site.yml
all:
  vars:
    # Files on the computer that runs Ansible. A host of another architecture sets its own package.
    temblor_package: "{{ inventory_dir }}/temblor_0.2.0_amd64.deb"
    temblor_scene: "{{ inventory_dir }}/gallery.toml"
    # Optional: sound and scale files, or folders of them, to put beside the scene.
    temblor_scene_files: []
  children:
    temblor_server:
      hosts:
        office.example:
          # Optional: where the others find it (default: its name in this inventory).
          temblor_address: 192.0.2.10
          # Optional: any of the settings in docs/tasks/deploying.md.
          temblor_server_settings: { OPTIONS: --continue --keep-days 90 }
    temblor_nodes:
      hosts:
        hall.example:
          # An entry for each sound device, named after the group that it plays.
          temblor_groups:
            hall: { DEVICE: system }
          # Optional: JACK holds the card, and the nodes play through it.
          temblor_jack_settings: { OPTIONS: --playback hw:UMC1820 --period 512 }
        court.example:
          temblor_groups:
            court: { GROUP: "court,grotto", DEVICE: Scarlett, OPTIONS: "--outputs 1-4,7-8" }
    temblor_gateways:
      hosts:
        office.example:
          temblor_gateway_settings: { OPTIONS: --serial entrance=/dev/ttyACM0 }
