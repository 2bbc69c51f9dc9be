package io.dptheilsen.release;

import io.dptheilsen.BadInputException;
import io.dptheilsen.estimator.Bounds;
import io.dptheilsen.estimator.Checks;
import io.dptheilsen.estimator.IntervalMethod;
import io.dptheilsen.estimator.PairDesign;
import io.dptheilsen.estimator.SlopeRange;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** What the user asked for; null where they did not. Only a fresh copy is ever changed. */
final class Settings implements Cloneable {
  record Guesses(int n, double sigmaE, double deltaX) {
    Guesses {
      atLeastOne("n", n);
      Checks.positive("sigma_e", sigmaE);
      Checks.positive("delta_x", deltaX);
    }
  }

  record At(double x0, Bounds y) {}

  final List<String> groups;
  final String x;
  final String y;
  final double eps;
  final double halfRange;

  @Nullable SlopeRange range;
  @Nullable Guesses guesses;
  @Nullable Double alpha;
  @Nullable IntervalMethod method;
  PairDesign pairs = PairDesign.all();
  boolean publicX;
  @Nullable At at;

  @Nullable Dataset<Row> keys;
  double delta;
  @Nullable PersonLimit people;
  boolean counts;
  int minCount;
  @Nullable Double countShare;

  @Nullable String ledger;
  double budget;
  @Nullable Double deltaBudget;
  boolean newBudget;
  boolean overwrite;

  Settings(List<String> groups, String x, String y, double eps, double halfRange) {
    this.groups = groups;
    this.x = x;
    this.y = y;
    this.eps = eps;
    this.halfRange = halfRange;
  }

  Settings copy() {
    try {
      return (Settings) clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  boolean selectsGroups() {
    return delta > 0;
  }

  boolean needsCount() {
    return selectsGroups() || counts || minCount > 0;
  }

  static void atLeastOne(String name, int value) {
    if (value < 1) {
      throw new BadInputException(name + " must be at least 1, but is " + value + ".");
    }
  }
}
