package io.dptheilsen.pooling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class HashIndexTest {
  @Property(tries = 200, seed = "1")
  void placesAreThoseInAListOfTheDistinctHashes(
      @ForAll long seed, @ForAll @IntRange(max = 60) int size, @ForAll long factor) {
    long[] hashes = new SplittableRandom(seed).longs(size, -30, 30).map(i -> i * factor).toArray();
    List<Long> distinct = LongStream.of(hashes).distinct().boxed().toList();
    HashIndex index = HashIndex.of(hashes);
    assertThat(index.size()).isEqualTo(distinct.size());
    for (long i = -40; i < 40; i++) {
      assertThat(index.placeOf(i * factor)).isEqualTo(distinct.indexOf(i * factor));
    }
  }
}
