#include "check/ratings.hpp"

#include <fmt/format.h>

#include <sstream>

#include "check/check.hpp"

namespace liestep::detail {
namespace {

struct Rating {
  int order = 0;
  double error_norm = 0;
  int effective_order = 0;
  /// 0 unless it is a kernel, or has a processor.
  double corrected_norm = 0;
};
/// By the names of the scheme and of the algebra.
using Ratings = std::map<std::pair<std::string, std::string>, Rating>;

Ratings read_ratings() {
  std::istringstream table{std::string(rating_files().at("ratings"))};
  table.imbue(std::locale::classic());
  std::string header;
  std::getline(table, header);
  Ratings ratings;
  Ratings::key_type key;
  for (Rating row; table >> key.first >> key.second >> row.order >> row.error_norm >>
                   row.effective_order >> row.corrected_norm;) {
    ratings[key] = row;
  }
  return ratings;
}

const Rating* stored_rating(const std::string& name, Algebra algebra) {
  static const Ratings ratings = read_ratings();
  const auto found = ratings.find({name, std::string(to_string(algebra))});
  return found == ratings.end() ? nullptr : &found->second;
}

CheckReport judged_rating(Judge& judge, Algebra algebra) {
  CheckReport report = summarize(judge.scheme(), judge, algebra);
  add_kernel(judge, report);
  return report;
}

CheckReport report_of(const Rating& rating, const Scheme& scheme, Algebra algebra) {
  CheckReport report = properties_of(scheme, algebra);
  report.order[algebra].value = rating.order;
  report.effective_order[algebra].value = rating.effective_order;
  report.error_norm = rating.error_norm;
  report.efficiency = efficiency_of(report, rating.order, rating.error_norm);
  if (rating.corrected_norm > 0) {
    report.kernel = {rating.corrected_norm,
                     efficiency_of(report, rating.effective_order, rating.corrected_norm),
                     {}};
  }
  return report;
}

}  // namespace

CheckReport rating_of(const std::string& name, const Scheme& scheme, Algebra algebra) {
  const Rating* const own = stored_rating(name, algebra);
  const Rating* const rkn = stored_rating(name, Algebra::rkn);
  std::optional<Judge> judge;
  if (own == nullptr || rkn == nullptr) judge.emplace(scheme);
  CheckReport report =
      own != nullptr ? report_of(*own, scheme, algebra) : judged_rating(judge.value(), algebra);
  report.order[Algebra::rkn] =
      rkn != nullptr ? Order{rkn->order, false, {}, {}} : judge.value().order(Algebra::rkn);
  return report;
}

std::string derive_ratings() {
  std::string table = "name\talgebra\torder\terror_norm\teffective_order\tcorrected_norm\n";
  for (const std::string& name : catalogue_names()) {
    const Scheme scheme = read_scheme(name);
    if (!scheme.symbols().empty()) continue;
    Judge judge(scheme);
    for (const Algebra algebra : {Algebra::free, Algebra::rkn}) {
      const CheckReport report = judged_rating(judge, algebra);
      const Order& order = report.order.at(algebra);
      const Order& effective = report.effective_order.at(algebra);
      if (order.at_least || effective.at_least || !(order.doubt + effective.doubt).empty()) {
        continue;
      }
      table += fmt::format("{}\t{}\t{}\t{:.15g}\t{}\t{:.15g}\n", name, to_string(algebra),
                           order.value, report.error_norm.value(), effective.value,
                           report.kernel ? report.kernel->error_norm.value() : 0.0);
    }
  }
  return table;
}

}  // namespace liestep::detail
