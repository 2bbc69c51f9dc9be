package io.dptheilsen.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dptheilsen.estimator.Bounds;
import io.dptheilsen.estimator.PairDesign;
import io.dptheilsen.planning.Theta;
import io.dptheilsen.release.Estimate.Field;
import io.dptheilsen.release.Split.Part;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Scale;
import org.junit.jupiter.api.Test;

class DesignTest {
  private static final Path FORMATS = Path.of("src/test/resources/formats");

  @Property(seed = "1", tries = 300)
  void thePartsAddUpToEpsAndNoPersonPaysMore(
      @ForAll @DoubleRange(min = 1e-6, max = 100) @Scale(9) double eps,
      @ForAll boolean interval,
      @ForAll boolean prediction,
      @ForAll boolean counts,
      @ForAll @IntRange(min = 1, max = 99) int rows,
      @ForAll @IntRange(min = 1, max = 99) int groups) {
    Split split =
        Sample.design(
                eps,
                settings -> {
                  settings.alpha = interval ? (Double) 0.05 : null;
                  settings.at = prediction ? new Settings.At(0, new Bounds("y", 0, 1)) : null;
                  settings.counts = counts;
                  settings.people = new PersonLimit("person", rows, groups);
                })
            .split;
    BigDecimal stated = BigDecimal.ZERO;
    BigDecimal spent = BigDecimal.ZERO;
    for (Part part : split.parts().keySet()) {
      stated = stated.add(split.parts().get(part));
      spent = spent.add(new BigDecimal(split.perRow(part)).multiply(new BigDecimal(rows * groups)));
    }
    assertThat(stated).isEqualByComparingTo(BigDecimal.valueOf(eps));
    assertThat(spent).isBetween(stated.multiply(new BigDecimal("0.999999999")), stated);
  }

  private static Design everything() {
    return Sample.design(
        5,
        settings -> {
          settings.alpha = 0.05;
          settings.at = new Settings.At(0.25, new Bounds("y", 0, 1));
          settings.delta = 1e-7;
          settings.counts = true;
          settings.minCount = 20;
          settings.people = new PersonLimit("person", 2, 1);
        });
  }

  @Test
  void autoThetaIsTheRuleAtTheSlopesOwnEps() {
    Design design =
        Sample.design(
            6,
            settings -> {
              settings.range = null;
              settings.guesses = new Settings.Guesses(100, 0.2, 1);
              settings.alpha = 0.1;
              settings.people = new PersonLimit("person", 2, 2);
            });
    assertThat(design.range.widening()).isEqualTo(Theta.suggest(100, 0.5, 2, 0.2, 1, 0.05));
  }

  @Test
  void writesTheVersion1Manifest() throws IOException {
    JsonNode stored = Json.MAPPER.readTree(FORMATS.resolve("manifest-v1.json").toFile());
    JsonNode written = Json.MAPPER.readTree(Sample.manifest(everything()).json());
    assertThat(written.fieldNames()).toIterable().containsExactlyElementsOf(stored::fieldNames);
    assertThat(written.get("guarantee").toString())
        .contains("eps = 5 and delta = 0.0000001", "any one person", "selected privately", "95%");
    List<String> varying = List.of("software", "release", "guarantee");
    assertThat((JsonNode) ((ObjectNode) written).without(varying))
        .isEqualTo(((ObjectNode) stored).without(varying));
  }

  @Test
  void writesTheVersion1Estimates() {
    Map<Field, Number> shown =
        Map.of(
            Field.SLOPE, 0.25,
            Field.LOWER, -0.0001220703125,
            Field.UPPER, 0.5,
            Field.INTERCEPT, 0.375,
            Field.PREDICTION, 0.4375,
            Field.NOISY_COUNT, 212L);
    List<Estimate> estimates =
        List.of(
            new Estimate(List.of("-1"), shown),
            new Estimate(List.of("01001020100"), Map.of(Field.NOISY_COUNT, 3L)),
            new Estimate(List.of("=A1"), shown),
            new Estimate(List.of("Doña Ana, \"NM\""), shown));
    Released released =
        new Released(null, Sample.manifest(everything()), estimates, List.of(), List.of());
    assertThat(FORMATS.resolve("estimates-v1.csv")).content(UTF_8).isEqualTo(released.csv());
  }

  @Test
  void claimsNoLessThanMatchingsGiveAndNoMoreThanAPublicXDoes() {
    Design onlyY = Sample.design(1, settings -> settings.publicX = true);
    assertThat(onlyY.protects()).isEqualTo("y");
    assertThat(Guarantee.of(onlyY).get(1)).startsWith("It protects only the value of y");
    Design matched =
        Sample.design(
            1,
            settings -> {
              settings.publicX = true;
              settings.pairs = PairDesign.matchings(3);
            });
    assertThat(matched.protects()).isEqualTo("row");
  }
}
