package org.onlydense.workflow.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.data.DataException;

class LabelsTest {
  private static final Labels LABELS =
      new Labels(Map.of(), Map.of("body1", "wall", "body3", "rear wall", "body4", "$1 (Al)"));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      rear wall.failed=0             | body3.failed=0
      Rear_Wall.mass+2*wall.mass     | body3.mass+2*body1.mass
      $1 (Al).mass                   | body4.mass
      body3.failed                   | body3.failed
      2700*wall+wall.thickness       | 2700*wall+wall.thickness
      firewall.failed                | firewall.failed
      """)
  void aNameStandsForItsBodyButNeverForAParameter(String text, String numbered) {
    assertThat(LABELS.numbered(text, List.of("wall", "wall.thickness"))).isEqualTo(numbered);
  }

  @Test
  void messagesGetTheNamesButPathsStay() {
    assertThat(LABELS.worded("runs/body1/a.pvd: body3 and body4.mass, not body31"))
        .isEqualTo("runs/body1/a.pvd: rear wall and $1 (Al).mass, not body31");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a<b", "total", "body2", "WALL"})
  void aNameThatWouldBeMisreadIsRefused(String name) {
    assertThatThrownBy(() -> new Labels(Map.of(), Map.of("body1", "wall", "body3", name)))
        .isInstanceOf(DataException.class);
  }
}
