package org.onlydense.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.io.format.Limits;

/** Input that goes on without end is refused for that, and not for the memory that it takes. */
class EndlessInputTest {
  @TempDir Path folder;

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> SampleRuns.open(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(String.valueOf(file.getFileName()), cause);
  }

  private void assertRefused(String name, String text, String cause) {
    assertRefused(SampleRuns.write(folder.resolve(name), text), cause);
  }

  @Test
  void aGzippedDump() throws IOException {
    Path file = folder.resolve("dump.gz");
    try (var out = new GZIPOutputStream(Files.newOutputStream(file))) {
      for (int i = 0; i < 2000; i++) {
        out.write("ITEM: TIMESTEP\n0\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n".repeat(1000).getBytes(UTF_8));
      }
    }
    assertRefused(file, "compression bomb");
  }

  @Test
  void oneLine() {
    String line = "1".repeat(Limits.LINE_BYTES + 1) + "\n";
    assertRefused("a.dump", "ITEM: TIMESTEP\n" + line, "a line of over");
    assertRefused("a.csv", line, "a line of over");
    assertRefused("b.csv", "x,y\n" + "0,0\n".repeat(Limits.LINE_BYTES) + line, "a line of over");
    assertRefused("a.vtk", "# vtk DataFile Version 3.0\n" + line, "a line of over");
  }

  @Test
  void columnsPiecesAndText() {
    assertRefused("a.csv", "a,".repeat(Limits.ARRAYS) + "a\n", "columns; the limit is");
    assertRefused(
        "a.vtp",
        "<VTKFile><PolyData>"
            + "<Piece/>".repeat(Limits.FILES_PER_FRAME + 1)
            + "</PolyData></VTKFile>",
        "pieces; the limit is");
    assertRefused(
        "a.vtk",
        "# vtk DataFile Version 3.0\nt\nASCII\n"
            + "FIELD f 1\ns 1 0 string\n".repeat(Limits.ARRAYS + 1),
        "records that are not read");
  }
}
