// Ceres on a plane g2o graph, with its default tolerances and one thread. Arguments: the file, and how many times to solve.
// Prints the milliseconds of one solve, from building the problem on, and the final sum of squares.
#include <ceres/ceres.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <vector>

struct Edge {
  int from, to;
  double x, y, angle;
  Eigen::Matrix3d root;

  template <typename T>
  bool operator()(const T* a, const T* b, T* residuals) const {
    const T dx = b[0] - a[0], dy = b[1] - a[1], c = cos(a[2]), s = sin(a[2]);
    const T u = c * dx + s * dy - x, v = c * dy - s * dx - y, turn = b[2] - a[2] - angle;
    const double cosine = std::cos(angle), sine = std::sin(angle);
    const Eigen::Matrix<T, 3, 1> error(cosine * u + sine * v, cosine * v - sine * u,
                                       turn - 2 * M_PI * floor(turn / (2 * M_PI) + 0.5));
    Eigen::Map<Eigen::Matrix<T, 3, 1>>{residuals} = root * error;
    return true;
  }
};

double solve(std::vector<std::array<double, 3>> poses, const std::vector<Edge>& edges) {
  ceres::Problem problem;
  for (const Edge& edge : edges) {
    auto* cost = new ceres::AutoDiffCostFunction<Edge, 3, 3, 3>(new Edge(edge));
    problem.AddResidualBlock(cost, nullptr, poses[edge.from].data(), poses[edge.to].data());
  }
  problem.SetParameterBlockConstant(poses[0].data());
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::SPARSE_NORMAL_CHOLESKY;
  options.logging_type = ceres::SILENT;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  return 2 * summary.final_cost;
}

int main(int, char** words) {
  std::ifstream file(words[1]);
  std::vector<std::array<double, 3>> poses;
  std::vector<Edge> edges;
  for (std::string tag; file >> tag;) {
    if (tag == "VERTEX_SE2") {
      auto& pose = poses.emplace_back();
      file >> tag >> pose[0] >> pose[1] >> pose[2];
      continue;
    }
    Edge& edge = edges.emplace_back();
    file >> edge.from >> edge.to >> edge.x >> edge.y >> edge.angle;
    Eigen::Matrix3d information;
    for (int i = 0; i < 3; i++)
      for (int j = i; j < 3; j++) file >> information(j, i);
    edge.root = information.llt().matrixU();
  }
  const int calls = std::stoi(words[2]);
  const double cost = solve(poses, edges);
  const auto start = std::chrono::steady_clock::now();
  for (int call = 0; call < calls; call++) solve(poses, edges);
  const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
  std::printf("%f %.10g\n", time.count() / calls, cost);
}
