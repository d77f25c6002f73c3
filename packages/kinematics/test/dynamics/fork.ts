const JOINTS = [
  ["a", "revolute", "root", "0 1 1"],
  ["b", "prismatic", "a", "1 0 0"],
  ["c", "fixed", "b", "1 0 0"],
  ["d", "revolute", "c", "0 0 -1", '<mimic joint="a" multiplier="-2" offset="0.3"/>'],
  ["e", "revolute", "a", "0 1 0"],
  ["f", "prismatic", "e", "1 2 3", '<mimic joint="b" multiplier="0.5" offset="0.1"/>'],
];

const link = (name, i) => `<link name="${name}"><inertial>
  <origin xyz="0.1 -0.05 ${0.02 * i}" rpy="0.3 ${i} 0"/><mass value="${1 + i / 2}"/>
  <inertia ixx="0.04" ixy="0.002" ixz="-0.003" iyy="0.05" iyz="0.001" izz="0.03"/></inertial></link>`;

const joint = ([name, type, parent, axis, more = ""], i) => `<joint name="${name}" type="${type}">
  <parent link="${parent}"/><child link="${name}"/><axis xyz="${axis}"/>${more}
  <origin xyz="0.1 ${0.1 * i} 0.3" rpy="${i} 0.2 -0.4"/><limit lower="-1" upper="1" effort="${10 * i}" velocity="1"/></joint>`;

/** Two branches, with oblique axes, a slide, a fixed joint, and a mimic of each kind. Its free joints are a, b and e. */
export const forkUrdf = `<robot name="fork">${["root", ..."abcdef"].map(link).join("")}${JOINTS.map(joint).join("")}</robot>`;
