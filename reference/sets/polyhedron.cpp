#include "mobvi/reference/sets/polyhedron.hpp"

#include <algorithm>
#include <ppl.hh>
#include <stdexcept>

#include "mobvi/reference/runs/stop.hpp"
#include "mobvi/reference/sets/fractions.hpp"

namespace mobvi {
namespace {

namespace ppl = Parma_Polyhedra_Library;

// PPL makes the FPU round upward when it starts. None of its parts that we use needs that.
[[maybe_unused]] const bool rounding_restored = (ppl::restore_pre_PPL_rounding(), true);

struct ThrowStopped : ppl::Throwable {
  void throw_me() const override { throw Stopped(); }
};
const ThrowStopped throw_stopped;

ppl::Linear_Expression expression(const Point& x, const Integer& denominator) {
  ppl::Linear_Expression sum(ppl::DENSE);
  sum.set_space_dimension(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) sum.set_coefficient(ppl::Variable(i), scaled(x[i], denominator));
  return sum;
}

ppl::Constraint_System to_ppl(const std::vector<Constraint>& constraints) {
  ppl::Constraint_System system(ppl::DENSE);
  for (const Constraint& constraint : constraints) {
    throw_if_stopped();
    const Integer denominator = common_denominator(constraint.normal, constraint.bound.get_den());
    const ppl::Linear_Expression left = expression(constraint.normal, denominator);
    const Integer right = scaled(constraint.bound, denominator);
    if (constraint.relation == Relation::at_most) system.insert(left <= right);
    if (constraint.relation == Relation::below) system.insert(left < right);
    if (constraint.relation == Relation::equal) system.insert(left == right);
  }
  return system;
}

ppl::Generator_System to_ppl(const Generators& generators) {
  ppl::Generator_System system(ppl::DENSE);
  for (const Point& x : generators.rays) system.insert(ppl::ray(expression(x, common_denominator(x))));
  for (const Point& x : generators.points) {
    throw_if_stopped();
    const Integer denominator = common_denominator(x);
    system.insert(ppl::point(expression(x, denominator), denominator));
  }
  for (const Point& x : generators.closure_points) {
    const Integer denominator = common_denominator(x);
    system.insert(ppl::closure_point(expression(x, denominator), denominator));
  }
  return system;
}

/// The coefficients of a constraint or generator, over `divisor`.
template <typename Row>
Point coordinates(const Row& row, std::size_t dimension, const Integer& divisor) {
  throw_if_stopped();
  Point x(dimension);
  for (std::size_t i = 0; i < row.space_dimension(); ++i) {
    x[i] = ratio(row.coefficient(ppl::Variable(i)), divisor);
  }
  return x;
}

std::vector<Constraint> constraints_of(const ppl::Polyhedron& polyhedron) {
  std::vector<Constraint> constraints;
  for (const ppl::Constraint& c : polyhedron.minimized_constraints()) {
    const Relation inequality = c.is_strict_inequality() ? Relation::below : Relation::at_most;
    // PPL states a·x + b ≥ 0.
    constraints.push_back({coordinates(c, polyhedron.space_dimension(), -1),
                           c.is_equality() ? Relation::equal : inequality, c.inhomogeneous_term()});
  }
  return constraints;
}

Generators generators_of(const ppl::Polyhedron& polyhedron) {
  const std::size_t n = polyhedron.space_dimension();
  Generators generators;
  for (const ppl::Generator& g : polyhedron.minimized_generators()) {
    if (g.is_line()) throw std::invalid_argument("a polyhedron contains a whole line");
    if (g.is_ray()) generators.rays.push_back(coordinates(g, n, 1));
    if (g.is_point()) generators.points.push_back(coordinates(g, n, g.divisor()));
    if (g.is_closure_point()) generators.closure_points.push_back(coordinates(g, n, g.divisor()));
  }
  return generators;
}

}  // namespace

bool satisfies(const Point& x, const Constraint& constraint) {
  const int side = cmp(dot(constraint.normal, x), constraint.bound);
  if (constraint.relation == Relation::equal) return side == 0;
  return constraint.relation == Relation::below ? side < 0 : side <= 0;
}

std::vector<Constraint> orthant(std::size_t dimension) {
  std::vector<Constraint> constraints(dimension, {Point(dimension), Relation::at_most, 0});
  for (std::size_t i = 0; i < dimension; ++i) constraints[i].normal[i] = -1;
  return constraints;
}

// PPL rewrites an object even in const calls, and a stop may leave it half rewritten. So `shape` is
// converted before it is shared, and whatever would minimize it further works on a copy.
struct Polyhedron::Data {
  Data(std::size_t dimension, ppl::Degenerate_Element kind) : shape(dimension, kind) {}
  explicit Data(const ppl::NNC_Polyhedron& other) : shape(other) {}
  ppl::NNC_Polyhedron shape;
  bool empty = false;
  std::optional<std::vector<Constraint>> constraints;
  std::optional<Generators> generators;
};

Polyhedron::Polyhedron(std::shared_ptr<Data> data) : data_(std::move(data)) {
  throw_if_stopped();
  data_->empty = data_->shape.is_empty();
  (void)data_->shape.constraints();
  (void)data_->shape.generators();
}

Polyhedron Polyhedron::from_constraints(std::size_t dimension, const std::vector<Constraint>& constraints) {
  auto data = std::make_shared<Data>(dimension, ppl::UNIVERSE);
  data->shape.add_constraints(to_ppl(constraints));
  return Polyhedron(std::move(data));
}

Polyhedron Polyhedron::from_generators(std::size_t dimension, const Generators& generators) {
  auto data = std::make_shared<Data>(dimension, ppl::EMPTY);
  if (!generators.points.empty()) data->shape.add_generators(to_ppl(generators));
  return Polyhedron(std::move(data));
}

std::size_t Polyhedron::dimension() const { return data_->shape.space_dimension(); }

bool Polyhedron::is_empty() const { return data_->empty; }

bool Polyhedron::is_closed() const { return generators().closure_points.empty(); }

bool Polyhedron::contains(const Point& x) const {
  return std::ranges::all_of(constraints(), [&](const Constraint& c) { return satisfies(x, c); });
}

bool Polyhedron::contains(const Polyhedron& other) const {
  return ppl::NNC_Polyhedron(data_->shape).contains(ppl::NNC_Polyhedron(other.data_->shape));
}

bool Polyhedron::is_disjoint_from(const Polyhedron& other) const { return intersection(other).is_empty(); }

const std::vector<Constraint>& Polyhedron::constraints() const {
  if (!data_->constraints) data_->constraints = constraints_of(ppl::NNC_Polyhedron(data_->shape));
  return *data_->constraints;
}

const Generators& Polyhedron::generators() const {
  if (!data_->generators) data_->generators = generators_of(ppl::NNC_Polyhedron(data_->shape));
  return *data_->generators;
}

std::vector<Point> Polyhedron::corners() const {
  std::vector<Point> all = generators().points;
  all.insert(all.end(), generators().closure_points.begin(), generators().closure_points.end());
  return all;
}

Polyhedron Polyhedron::closure() const {
  auto data = std::make_shared<Data>(data_->shape);
  data->shape.topological_closure_assign();
  return Polyhedron(std::move(data));
}

Polyhedron Polyhedron::intersection(const Polyhedron& other) const {
  auto data = std::make_shared<Data>(data_->shape);
  data->shape.intersection_assign(other.data_->shape);
  return Polyhedron(std::move(data));
}

Polyhedron Polyhedron::intersection(const std::vector<Constraint>& constraints) const {
  auto data = std::make_shared<Data>(data_->shape);
  data->shape.add_constraints(to_ppl(constraints));
  return Polyhedron(std::move(data));
}

std::optional<Polyhedron> Polyhedron::exact_union(const Polyhedron& other) const {
  throw_if_stopped();
  auto data = std::make_shared<Data>(data_->shape);
  if (!data->shape.upper_bound_assign_if_exact(ppl::NNC_Polyhedron(other.data_->shape))) return std::nullopt;
  return Polyhedron(std::move(data));
}

DoubleDescription describe_closed(std::size_t dimension, const Generators& generators) {
  ppl::C_Polyhedron shape(dimension, ppl::EMPTY);
  shape.add_generators(to_ppl(generators));
  return {generators_of(shape).points, constraints_of(shape)};
}

DoubleDescription describe_closed(std::size_t dimension, const std::vector<Constraint>& constraints) {
  ppl::C_Polyhedron shape(dimension, ppl::UNIVERSE);
  shape.add_constraints(to_ppl(constraints));
  return {generators_of(shape).points, constraints_of(shape)};
}

std::optional<Point> maximize(const Point& objective, const std::vector<Constraint>& constraints) {
  const std::size_t n = objective.size();
  ppl::MIP_Problem problem(n);
  // PPL's default pricing uses floating point.
  problem.set_control_parameter(ppl::MIP_Problem::PRICING_TEXTBOOK);
  for (std::size_t i = 0; i < n; ++i) problem.add_constraint(ppl::Variable(i) >= 0);
  problem.add_constraints(to_ppl(constraints));
  problem.set_objective_function(expression(objective, common_denominator(objective)));
  problem.set_optimization_mode(ppl::MAXIMIZATION);
  const ppl::MIP_Problem_Status status = problem.solve();
  if (status == ppl::UNFEASIBLE_MIP_PROBLEM) return std::nullopt;
  if (status == ppl::UNBOUNDED_MIP_PROBLEM) throw std::domain_error("a linear program is unbounded");
  const ppl::Generator& best = problem.optimizing_point();
  return coordinates(best, n, best.divisor());
}

void abandon_polyhedra(bool abandon) {
  ppl::abandon_expensive_computations = abandon ? &throw_stopped : nullptr;
}

}  // namespace mobvi
