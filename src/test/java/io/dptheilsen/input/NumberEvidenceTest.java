package io.dptheilsen.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.dptheilsen.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class NumberEvidenceTest {
  private static final Missing MISSING = Missing.of(InputSpec.of("table"));

  /** One of each kind. NA stands for a row that is absent. */
  private static final List<String> CELLS = List.of("NA", "7", "1.5", "1,5", "1.234", "1,234");

  /** Each cell is a part of its own, as if read by another task. Empty if the column is refused. */
  private static Optional<DecimalMark> markOf(List<String> cells) {
    NumberEvidence column = new NumberEvidence("x", MISSING, null);
    for (String cell : cells) {
      NumberEvidence part = new NumberEvidence("x", MISSING, null);
      part.see(cell, 0);
      column.add(part, line -> "table");
    }
    try {
      return Optional.of(NumberEvidence.decide(List.of(column), false, new ArrayList<>()).get(0));
    } catch (BadInputException refused) {
      return Optional.empty();
    }
  }

  @Test
  void noRowDecidesHowAnotherIsRead() {
    for (String watched : CELLS) {
      for (String second : CELLS) {
        for (String third : CELLS) {
          assertThat(
                  CELLS.stream()
                      .flatMap(varied -> markOf(List.of(watched, second, third, varied)).stream())
                      .map(mark -> MISSING.read(watched, mark))
                      .distinct())
              .as("%s beside %s and %s", watched, second, third)
              .hasSizeLessThanOrEqualTo(1);
        }
      }
    }
  }

  @Test
  void twoRowsSettleTheMark() {
    assertThat(markOf(List.of("1,234", "1.5", "2.5"))).contains(DecimalMark.POINT);
    assertThat(markOf(List.of("1.234", "1,5", "2,5"))).contains(DecimalMark.COMMA);
  }

  @Test
  void oneRowIsEnoughWhereNoOtherIsInDoubt() {
    assertThat(markOf(List.of("7", "1,5"))).contains(DecimalMark.COMMA);
    assertThat(markOf(List.of("1.234", "1.5"))).contains(DecimalMark.POINT);
  }
}
