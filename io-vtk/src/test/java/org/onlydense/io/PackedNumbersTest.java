package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The narrow numbers and lossy filters of make_packed.py, against what the HDF5 library reads. */
class PackedNumbersTest {
  private static final Path FILE = SampleRuns.FIXTURES.resolve("packed.h5part");

  @Test
  void everyLayoutAndFilterGivesTheLibrarysValues() {
    try (ParticleRun run = ParticleRun.examine(FILE.toString(), ReadOptions.defaults())) {
      Frame frame = run.raw(0);
      assertThat(frame.pointArrays().stream().filter(array -> array.name().endsWith(" as read")))
          .hasSize(16)
          .allSatisfy(
              expected ->
                  assertThat(
                          frame
                              .pointArray(expected.name().replace(" as read", ""))
                              .orElseThrow()
                              .toDoubles())
                      .as(expected.name())
                      .containsExactly(expected.toDoubles()));
    }
  }

  @Test
  void anUnknownFilterCostsOnlyItsArray() {
    try (ParticleRun run = ParticleRun.examine(FILE.toString(), ReadOptions.defaults())) {
      assertThat(run.notes())
          .anyMatch(note -> note.matches(".*'z0' is left out.*32015.*h5repack.*"));
    }
  }
}
