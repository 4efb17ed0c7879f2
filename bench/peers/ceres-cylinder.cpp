// Ceres's least-squares cylinder at its fastest: analytic Jacobians, all residuals in one block,
// dense normal equations, and a start near the answer.
//
//   ceres-cylinder FILE POINT AXIS RADIUS
//
// FILE holds x, y, z as raw doubles; POINT and AXIS are x,y,z. Prints one JSON object; reading is
// not timed.
#include <ceres/ceres.h>

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>

using Eigen::Vector3d;

// The axis passes through (a, b, 0) along (u, v, 1), in the frame of the start.
struct Deviations : ceres::CostFunction {
  const Eigen::Matrix3Xd& points;

  explicit Deviations(const Eigen::Matrix3Xd& local) : points(local) {
    set_num_residuals(local.cols());
    mutable_parameter_block_sizes()->push_back(5);
  }

  bool Evaluate(double const* const* blocks, double* residuals, double** jacobians) const override {
    const double* values = blocks[0];
    const Vector3d origin(values[0], values[1], 0), leaning(values[2], values[3], 1);
    const double shrink = 1 / leaning.norm();
    const Vector3d axis = shrink * leaning;
    for (Eigen::Index i = 0; i < points.cols(); i++) {
      const Vector3d offset = points.col(i) - origin;
      const double height = axis.dot(offset);
      const Vector3d across = offset - height * axis;
      const double distance = across.norm();
      residuals[i] = distance - values[4];
      if (!jacobians) continue;
      double* row = jacobians[0] + 5 * i;
      row[0] = -across[0] / distance;
      row[1] = -across[1] / distance;
      row[2] = row[0] * height * shrink;
      row[3] = row[1] * height * shrink;
      row[4] = -1;
    }
    return true;
  }
};

Vector3d vectorOf(const char* text) {
  Vector3d vector;
  std::sscanf(text, "%lf,%lf,%lf", &vector[0], &vector[1], &vector[2]);
  return vector;
}

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  const auto bytes = std::filesystem::file_size(argv[1]);
  Eigen::Matrix3Xd points(3, bytes / 24);
  std::ifstream(argv[1], std::ios::binary).read(reinterpret_cast<char*>(points.data()), bytes);

  const auto started = std::chrono::steady_clock::now();
  const Vector3d origin = vectorOf(argv[2]), axis = vectorOf(argv[3]).normalized();
  Eigen::Matrix3d frame;
  frame << axis.unitOrthogonal(), axis.cross(axis.unitOrthogonal()), axis;
  for (auto point : points.colwise()) point = frame.transpose() * (point - origin);

  double values[5] = {0, 0, 0, 0, std::atof(argv[4])};
  auto* deviations = new Deviations(points);
  ceres::Problem problem;
  problem.AddResidualBlock(deviations, nullptr, values);
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_NORMAL_CHOLESKY;
  options.logging_type = ceres::SILENT;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started;

  Eigen::VectorXd residuals(points.cols());
  const double* blocks[] = {values};
  deviations->Evaluate(blocks, residuals.data(), nullptr);
  std::printf("{\"seconds\":%g,\"width\":%.17g}\n", elapsed.count(), residuals.maxCoeff() - residuals.minCoeff());
}
