/** Internal. The widened exponential mechanism and its two samplers. */
package io.dptheilsen.mechanism;
