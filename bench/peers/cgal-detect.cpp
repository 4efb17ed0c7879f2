// CGAL's way to the shapes of a scene: normals by principal components, then Efficient RANSAC for
// planes, cylinders, cones, spheres and tori.
//
//   cgal-detect FILE NEIGHBOURS EPSILON CLUSTER_EPSILON MIN_POINTS NORMAL_THRESHOLD PROBABILITY
//
// FILE holds x, y, z as raw doubles. Prints one JSON object; reading and printing are not timed.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Shape_detection/Efficient_RANSAC.h>
#include <CGAL/pca_estimate_normals.h>
#include <CGAL/property_map.h>

#include <cmath>
#include <cstdio>
#include <ctime>
#include <fstream>

namespace detection = CGAL::Shape_detection;
using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_3;
using Vector = Kernel::Vector_3;
using Oriented = std::pair<Point, Vector>;
using Cloud = std::vector<Oriented>;
using PointMap = CGAL::First_of_pair_property_map<Oriented>;
using NormalMap = CGAL::Second_of_pair_property_map<Oriented>;
using Traits = detection::Efficient_RANSAC_traits<Kernel, Cloud, PointMap, NormalMap>;
using Shape = detection::Shape_base<Traits>;

// JSON has no NaN, which a degenerate shape may hold.
static double finite_or_zero(double value) { return std::isfinite(value) ? value : 0; }

static void field(const char* name, double value) {
  std::printf(",\"%s\":%.9g", name, finite_or_zero(value));
}

template <class Triple>
static void triple(const char* name, const Triple& v) {
  std::printf(",\"%s\":[%.9g,%.9g,%.9g]", name, finite_or_zero(v.x()), finite_or_zero(v.y()),
              finite_or_zero(v.z()));
}

// Prints the axis, and the middle and length of the shape's points along it. Gives how far that
// middle is from `origin`.
static double span(const Shape* shape, const Cloud& cloud, Point origin, Vector axis) {
  axis = axis / std::sqrt(axis.squared_length());
  double low = INFINITY, high = -INFINITY;
  for (const auto index : shape->indices_of_assigned_points()) {
    const double along = (cloud[index].first - origin) * axis;
    low = std::min(low, along);
    high = std::max(high, along);
  }
  triple("point", origin + axis * (low + high) / 2);
  triple("axis", axis);
  field("length", high - low);
  return std::abs(low + high) / 2;
}

static void print(Shape* shape, const Cloud& cloud) {
  if (auto cylinder = dynamic_cast<detection::Cylinder<Traits>*>(shape)) {
    std::printf("{\"type\":\"cylinder\"");
    span(shape, cloud, cylinder->axis().point(), cylinder->axis().to_vector());
    field("radius", cylinder->radius());
  } else if (auto cone = dynamic_cast<detection::Cone<Traits>*>(shape)) {
    std::printf("{\"type\":\"cone\"");
    field("radius", span(shape, cloud, cone->apex(), cone->axis()) * std::tan(cone->angle()));
  } else if (auto sphere = dynamic_cast<detection::Sphere<Traits>*>(shape)) {
    std::printf("{\"type\":\"sphere\"");
    triple("center", sphere->center());
    field("radius", sphere->radius());
  } else if (auto torus = dynamic_cast<detection::Torus<Traits>*>(shape)) {
    std::printf("{\"type\":\"torus\"");
    triple("center", torus->center());
    field("radius", torus->minor_radius());
  } else {
    std::printf("{\"type\":\"plane\"");
  }
  std::printf("}");
}

int main(int argc, char** argv) {
  if (argc != 8) return 2;
  Cloud cloud;
  std::ifstream file(argv[1], std::ios::binary);
  for (double p[3]; file.read(reinterpret_cast<char*>(p), sizeof p);) {
    cloud.emplace_back(Point(p[0], p[1], p[2]), CGAL::NULL_VECTOR);
  }
  CGAL::get_default_random() = CGAL::Random(1);

  const auto started = std::clock();
  CGAL::pca_estimate_normals<CGAL::Sequential_tag>(
      cloud, std::atoi(argv[2]), CGAL::parameters::point_map(PointMap()).normal_map(NormalMap()));
  detection::Efficient_RANSAC<Traits> ransac;
  ransac.set_input(cloud);
  ransac.add_shape_factory<detection::Plane<Traits>>();
  ransac.add_shape_factory<detection::Cylinder<Traits>>();
  ransac.add_shape_factory<detection::Cone<Traits>>();
  ransac.add_shape_factory<detection::Sphere<Traits>>();
  ransac.add_shape_factory<detection::Torus<Traits>>();
  detection::Efficient_RANSAC<Traits>::Parameters parameters;
  parameters.epsilon = std::atof(argv[3]);
  parameters.cluster_epsilon = std::atof(argv[4]);
  parameters.min_points = std::atoi(argv[5]);
  parameters.normal_threshold = std::atof(argv[6]);
  parameters.probability = std::atof(argv[7]);
  ransac.detect(parameters);

  std::printf("{\"seconds\":%g,\"shapes\":[", double(std::clock() - started) / CLOCKS_PER_SEC);
  const char* separator = "";
  for (const auto& shape : ransac.shapes()) {
    std::printf("%s", separator);
    print(shape.get(), cloud);
    separator = ",";
  }
  std::puts("]}");
}
