package org.onlydense.io.format.legacy;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.Cursor;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.Source;

/** Legacy .vtk files, versions 1.0 to 5.1, as text or binary. */
public final class LegacyFormat implements FileFormat {
  private static final Pattern SIGNATURE = Pattern.compile("(?i)#\\s*vtk\\s+DataFile");

  public static boolean hasSignature(String head) {
    return SIGNATURE.matcher(head).lookingAt();
  }

  @Override
  public List<Block> read(Path file, int step) {
    try (Cursor cursor = Source.of(file).open()) {
      return List.of(new LegacyParser(cursor).block());
    }
  }

  @Override
  public @Nullable Double time(Path file) {
    try (Cursor cursor = Source.of(file).open()) {
      return new LegacyParser(cursor).time();
    }
  }
}
