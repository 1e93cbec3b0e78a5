// Decides which conditions a scheme meets: exactly, or as far as its rounded decimals allow.
#pragma once

#include "analysis/expansion.hpp"
#include "liestep/check.hpp"

namespace liestep {

class Judge {
 public:
  /// Order 12 needs degree 13, and each further degree takes several times as long.
  static constexpr int usual_degree = 13;

  explicit Judge(Scheme scheme);

  /// Whether some decimals are taken to be rounded.
  bool rounded() const { return unit_ > 0; }
  /// The digits of the least precise of them.
  int written_digits() const { return written_digits_; }

  Order order(Algebra algebra, int last_degree = usual_degree);
  Order effective_order(Algebra algebra, int last_degree = usual_degree);
  /// Empty where the digits, or the degrees that are tried, do not decide it.
  std::vector<int> generalized_order();

  /// The errors of one degree. For rounded decimals without symbols they are approximate.
  std::vector<LieTerm> errors(Algebra algebra, int degree);
  /// The place, among those, of the first that does not vanish.
  size_t first_failure(Algebra algebra, int degree);

  /// For rounded decimals: the scheme as a function of its decimals, which are the tape's inputs.
  Tape& tape() { return tape_; }
  Expansion<Node>& traced() { return traced_.value(); }
  std::vector<Ball> decimals() const;
  bool is_rounded(size_t decimal) const { return rounded_[decimal]; }
  /// Outputs that keep the exact decimals where they are.
  std::vector<Node> anchors();
  /// All the conditions that were found to hold.
  const std::vector<Node>& held() const { return held_; }

 private:
  struct Outcome {
    bool holds = true;
    size_t first_failure = 0;
    /// How far the decimals would have to move to make the worst residual vanish.
    double distance = 0;
    std::string doubt;
  };

  /// The conditions of the degrees that have held so far.
  struct Lower {
    std::vector<Node> conditions;
    bool exact = true;
  };

  template <class Conditions>
  Order climb(int last_degree, const Conditions& conditions);
  template <class Conditions>
  Outcome judge(const Conditions& conditions, int degree, Lower& lower);
  Outcome judge_rounded(const std::vector<Node>& conditions, int degree, Lower& lower);
  bool solution_is_near(std::vector<Node> conditions);
  void classify_decimals();
  Expansion<Fraction>& exact();

  Scheme scheme_;
  std::optional<Expansion<Fraction>> exact_;
  Tape tape_;
  std::optional<Expansion<Node>> traced_;
  std::vector<bool> rounded_;
  double unit_ = 0;
  int written_digits_ = 100;
  long precision_ = 128;
  std::vector<Node> held_;
};

}  // namespace liestep
