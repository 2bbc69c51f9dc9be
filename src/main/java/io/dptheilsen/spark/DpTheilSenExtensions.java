package io.dptheilsen.spark;

import io.dptheilsen.spark.catalyst.CatalystFunctions;
import org.apache.spark.sql.SparkSessionExtensions;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/** Gives every session the functions: name this class in {@code spark.sql.extensions}. */
public final class DpTheilSenExtensions
    extends AbstractFunction1<SparkSessionExtensions, BoxedUnit> {
  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    ScalaLine.requireMatch();
    CatalystFunctions.inject(extensions);
    return BoxedUnit.UNIT;
  }
}
