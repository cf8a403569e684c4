package org.onlydense.rom.archive;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.PathNames;

/** Writes a section as a ZIP file of {@code manifest.json} and {@code arrays/N.bin}. */
public final class ArchiveWriter {
  private ArchiveWriter() {}

  /** Replaces the file in one step: a reader sees the old archive or the new one, whole. */
  public static void write(Section root, Path file) throws IOException {
    write(root, file, PathNames.of(List.of()));
  }

  /** Does the same, with some paths shortened wherever they stand. */
  public static void write(Section root, Path file, PathNames names) throws IOException {
    ObjectNode manifest = root.node.deepCopy();
    names.shorten(manifest);
    List<Object> arrays = new ArrayList<>(root.arrays);
    Map<Integer, String> places = new HashMap<>();
    Manifest.takeLists(
        manifest,
        JsonPointer.empty(),
        (place, numbers) -> {
          places.put(arrays.size(), place.toString());
          arrays.add(numbers);
        });
    ArrayNode table = manifest.putArray("arrays");
    List<Packing> packings = new ArrayList<>();
    for (Object array : arrays) {
      ObjectNode entry = table.addObject();
      Optional.ofNullable(places.get(packings.size())).ifPresent(place -> entry.put("list", place));
      if (array instanceof DeferredBytes deferred) {
        entry
            .put("type", ArrayType.UINT8.label())
            .put("length", deferred.length())
            .put("deferred", true);
        packings.add(Packing.NONE);
      } else {
        int length = Array.getLength(array);
        Packing packing = Packing.choose(ArrayType.of(array), array, length);
        entry
            .put("type", ArrayType.of(array).label())
            .put("length", length)
            .put("delta", packing.delta());
        packings.add(packing);
      }
    }
    byte[] text = Section.Json.MAPPER.writeValueAsBytes(manifest);
    try {
      Manifest.measure(new ByteArrayInputStream(text), text.length);
    } catch (DataException | JsonProcessingException e) {
      throw new DataException(
          file + ": is not written, as it could not be opened again: " + e.getMessage(), e);
    }
    AtomicFile.write(
        file,
        stream -> {
          try (var zip = new TunedZip(stream)) {
            zip.add(Manifest.NAME, text, new Packing(0, 6, Deflater.DEFAULT_STRATEGY));
            for (int i = 0; i < arrays.size(); i++) {
              Object array = arrays.get(i);
              zip.add(
                  "arrays/" + i + ".bin",
                  array instanceof DeferredBytes deferred ? deferred.source().get() : array,
                  packings.get(i));
            }
          }
        });
  }

  /** Reaches the deflater's strategy, which the standard class hides. */
  private static final class TunedZip extends ZipOutputStream {
    TunedZip(OutputStream stream) {
      super(stream);
      buf = new byte[1 << 16];
    }

    void add(String name, Object array, Packing packing) throws IOException {
      setLevel(packing.level());
      def.setStrategy(packing.strategy());
      var entry = new ZipEntry(name);
      entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
      putNextEntry(entry);
      ArrayType type = ArrayType.of(array);
      int length = Array.getLength(array);
      for (int from = 0; from < length; ) {
        int count = Math.min(Packing.PIECE / type.width, length - from);
        write(packing.subtract(type.encode(array, from, count)));
        from += count;
      }
      closeEntry();
    }
  }
}
