---
# Includes whose loop items differ run one after another, in the order in which the hosts reached them.
# So this needs no `serial` in the play.
- name: Keep the controllers in the play's order
  throttle: 1
  block:
    - name: Take one controller at a time
      ansible.builtin.include_tasks: controller.yml
      loop: ["{{ inventory_hostname }}"]
      loop_control:
        loop_var: __opensdn_aaa_controller
