/**
 * Internal. The estimators, in plain Java on arrays. Each is a record of public parameters, checked
 * when it is made, whose {@code draw} cannot fail on any rows.
 */
package io.dptheilsen.estimator;
