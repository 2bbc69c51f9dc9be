package io.dptheilsen.mechanism;

import java.util.random.RandomGenerator;

/** Draws grid indices for one curve, each independently and from exactly the mechanism's law. */
public interface Sampler {
  long draw(WideMechanism mechanism, RandomGenerator random);
}
