<?xml version="1.0"?>
<!-- An imaginary six-axis arm with a reach of 1.2 m. At zero the upper arm stands upright and the forearm points along x. -->
<!-- Its masses are those of its shapes at 1500 kg/m^3. -->
<robot name="sample_arm">
  <link name="base_link">
    <collision>
      <origin xyz="0 0 0.09"/>
      <geometry><cylinder radius="0.16" length="0.18"/></geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0.09"/>
      <mass value="21.7"/>
      <inertia ixx="0.198" ixy="0" ixz="0" iyy="0.198" iyz="0" izz="0.278"/>
    </inertial>
  </link>
  <link name="turret">
    <collision>
      <origin xyz="0 0 0.07"/>
      <geometry><cylinder radius="0.13" length="0.14"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.1 0 0.22" rpy="1.5707963267948966 0 0"/>
      <geometry><cylinder radius="0.1" length="0.22"/></geometry>
    </collision>
    <inertial>
      <origin xyz="0.0482 0 0.142"/>
      <mass value="21.5"/>
      <inertia ixx="0.254" ixy="0" ixz="-0.0806" iyy="0.292" iyz="0" izz="0.216"/>
    </inertial>
  </link>
  <link name="upper_arm">
    <collision>
      <origin xyz="0 0 0.25"/>
      <geometry><box size="0.1 0.13 0.5"/></geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0.25"/>
      <mass value="9.75"/>
      <inertia ixx="0.217" ixy="0" ixz="0" iyy="0.211" iyz="0" izz="0.0219"/>
    </inertial>
  </link>
  <link name="elbow">
    <collision>
      <origin rpy="1.5707963267948966 0 0"/>
      <geometry><cylinder radius="0.08" length="0.18"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.02 0 0.07"/>
      <geometry><box size="0.24 0.12 0.12"/></geometry>
    </collision>
    <inertial>
      <origin xyz="0.00977 0 0.0342"/>
      <mass value="10.6"/>
      <inertia ixx="0.0488" ixy="0" ixz="-0.00371" iyy="0.0625" iyz="0" izz="0.0555"/>
    </inertial>
  </link>
  <link name="forearm">
    <collision>
      <origin xyz="0.15 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.04" length="0.3"/></geometry>
    </collision>
    <inertial>
      <origin xyz="0.15 0 0"/>
      <mass value="2.26"/>
      <inertia ixx="0.00181" ixy="0" ixz="0" iyy="0.0179" iyz="0" izz="0.0179"/>
    </inertial>
  </link>
  <link name="wrist">
    <collision>
      <geometry><sphere radius="0.065"/></geometry>
    </collision>
    <inertial>
      <origin xyz="0 0 0"/>
      <mass value="1.73"/>
      <inertia ixx="0.00292" ixy="0" ixz="0" iyy="0.00292" iyz="0" izz="0.00292"/>
    </inertial>
  </link>
  <link name="flange">
    <collision>
      <origin xyz="-0.02 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.035" length="0.04"/></geometry>
    </collision>
    <inertial>
      <origin xyz="-0.02 0 0"/>
      <mass value="0.231"/>
      <inertia ixx="0.000141" ixy="0" ixz="0" iyy="0.000102" iyz="0" izz="0.000102"/>
    </inertial>
  </link>
  <link name="tool0"/>

  <joint name="joint_1" type="revolute">
    <parent link="base_link"/>
    <child link="turret"/>
    <origin xyz="0 0 0.18"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.967" upper="2.967" effort="300" velocity="4"/>
  </joint>
  <joint name="joint_2" type="revolute">
    <parent link="turret"/>
    <child link="upper_arm"/>
    <origin xyz="0.1 0 0.22"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.571" upper="2.094" effort="300" velocity="3.5"/>
  </joint>
  <joint name="joint_3" type="revolute">
    <parent link="upper_arm"/>
    <child link="elbow"/>
    <origin xyz="0 0 0.5"/>
    <axis xyz="0 1 0"/>
    <limit lower="-3.491" upper="1.222" effort="150" velocity="4.5"/>
  </joint>
  <joint name="joint_4" type="revolute">
    <parent link="elbow"/>
    <child link="forearm"/>
    <origin xyz="0.14 0 0.07"/>
    <axis xyz="1 0 0"/>
    <limit lower="-3.491" upper="3.491" effort="40" velocity="7"/>
  </joint>
  <joint name="joint_5" type="revolute">
    <parent link="forearm"/>
    <child link="wrist"/>
    <origin xyz="0.36 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.094" upper="2.094" effort="40" velocity="7"/>
  </joint>
  <joint name="joint_6" type="revolute">
    <parent link="wrist"/>
    <child link="flange"/>
    <origin xyz="0.1 0 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-6.283" upper="6.283" effort="20" velocity="10"/>
  </joint>
  <joint name="flange-tool0" type="fixed">
    <parent link="flange"/>
    <child link="tool0"/>
    <origin rpy="0 1.5707963267948966 0"/>
  </joint>
</robot>
