package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JsonLimitsTest {
  @TempDir Path folder;

  private void assertRefused(String text, String cause) {
    Path file = SampleRuns.write(folder.resolve("big.json"), text);
    assertThatThrownBy(() -> JsonFiles.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("big.json", cause);
  }

  @Test
  void depthIsLimited() {
    Path file = SampleRuns.write(folder.resolve("deep.json"), "[".repeat(64) + "]".repeat(64));
    assertThat(JsonFiles.read(file).isArray()).isTrue();
    assertRefused("[".repeat(65) + "]".repeat(65), "nesting depth (65)");
  }

  @Test
  void sizeIsLimited() {
    assertRefused("[" + "1,".repeat(3_000_000) + "1]", "(3000000)");
    assertRefused(" ".repeat(32 << 20) + "1", "the limit is 33554432");
  }
}
