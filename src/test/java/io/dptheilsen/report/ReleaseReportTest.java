package io.dptheilsen.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dptheilsen.report.ReleaseReport.Group;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReleaseReportTest {
  private static final String WARNING = "Most intervals are the whole range";
  private static final Group WHOLE = new Group(List.of("a"), 0.5, -2.0, 2.0, null, null);
  private static final Group NARROW = new Group(List.of("b"), 0.5, 0.25, 0.75, 40.0, 120L);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "</script><script>alert(1)</script>",
        "<!--<script>",
        "<img src=x onerror=alert(1)>",
        "{{guarantee}} $1 \\ \" &amp;",
        "\u2028\n\0\ud800 東京"
      })
  void usersTextAddsNoMarkupAndComesBackWhole(String text) throws IOException {
    String page = pageWith(text);
    assertThat(StringUtils.countMatches(page, '<'))
        .isEqualTo(StringUtils.countMatches(pageWith("plain"), '<'));
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    assertThat(page).contains("<p>" + escaped + "</p>", "<dd>" + escaped + "</dd>");
    assertThat(data(page).at("/keyColumns/0").asText()).isEqualTo(text);
    assertThat(data(page).at("/groups/0/0/0").asText()).isEqualTo(text);
  }

  @Test
  void carriesTheReleasedValuesAndNoOthers() throws IOException {
    Group bare = new Group(Arrays.asList((String) null), -1, null, null, null, null);
    assertThat(data(page(List.of(NARROW, bare))))
        .hasToString(
            """
            {"halfRange":2.0,"keyColumns":["g"],\
            "groups":[[["b"],0.5,0.25,0.75,40.0,120],[[null],-1.0,null,null,null,null]]}""");
  }

  @Test
  void warnsOnlyWhenMostIntervalsAreTheWholeRange() throws IOException {
    assertThat(page(List.of(WHOLE, WHOLE, NARROW))).contains(WARNING, "2 of 3");
    assertThat(page(List.of(WHOLE, NARROW))).doesNotContain(WARNING);
    assertThat(page(List.of())).contains("0 groups").doesNotContain(WARNING);
  }

  @Test
  void loadsNothingFromElsewhere() throws IOException {
    String page = page(List.of(NARROW));
    assertThat(page).contains("default-src 'none'", "Apache Software Foundation");
    assertThat(StringUtils.substringBefore(page, "<script>"))
        .doesNotContain("src=", "href=", "url(", "@import");
  }

  @Test
  void saysSoWhenItListsOnlyAnEvenSample() throws IOException {
    int count = 2 * ReleaseReport.MOST_LISTED;
    String page =
        page(
            IntStream.range(0, count)
                .mapToObj(i -> new Group(List.of(), i, null, null, null, null))
                .toList());
    assertThat(page).contains("cover 200,000 groups", "holds all 400,000");
    JsonNode listed = data(page).get("groups");
    assertThat(listed.size()).isEqualTo(ReleaseReport.MOST_LISTED);
    assertThat(listed.get(listed.size() - 1).get(1).asInt()).isEqualTo(count - 2);
  }

  private static String pageWith(String text) throws IOException {
    List<Group> groups = List.of(new Group(List.of(text), 0, null, null, null, null));
    return page(new ReleaseReport(List.of(text), Map.of(text, text), List.of(text), 2, groups));
  }

  private static String page(List<Group> groups) throws IOException {
    return page(new ReleaseReport(List.of(), Map.of(), List.of("g"), 2, groups));
  }

  private static String page(ReleaseReport report) throws IOException {
    StringWriter out = new StringWriter();
    report.write(out);
    return out.toString();
  }

  private static JsonNode data(String page) throws IOException {
    return new ObjectMapper()
        .readTree(StringUtils.substringBetween(page, "application/json\">", "</script>"));
  }
}
