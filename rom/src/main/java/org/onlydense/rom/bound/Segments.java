package org.onlydense.rom.bound;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.DeferredBytes;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.storage.ScratchFile;

/**
 * The packed corrections: for each frame and bounded field, a segment for each stretch of
 * particles. Each decodes without the others, and they stay on disk until then.
 */
final class Segments {
  /**
   * Blocks of particles in a segment: enough for the coder to learn, few enough to share a frame
   * between cores.
   */
  private static final int BLOCKS = 32;

  private static final int CHUNK = 1 << 20;

  private final int[] sizes;
  private final long[] offsets;
  private final List<DeferredBytes> chunks;

  private Segments(int[] sizes, List<DeferredBytes> chunks) {
    this.sizes = sizes;
    this.chunks = chunks;
    offsets = new long[sizes.length + 1];
    for (int s = 0; s < sizes.length; s++) {
      offsets[s + 1] = offsets[s] + sizes[s];
    }
  }

  /** Returns the number of segments of one field in one frame. */
  static int perField(int points) {
    return (points - 1) / (BLOCKS * ModeMatrix.BLOCK) + 1;
  }

  /** Returns the numbers of the blocks of particles in a segment. */
  static int[] blocks(int segment, ModeMatrix layout) {
    return IntStream.range(segment * BLOCKS, Math.min(layout.blocks(), (segment + 1) * BLOCKS))
        .toArray();
  }

  static Segments read(Section section, long count) {
    var segments =
        new Segments(
            section.array("sizes", int[].class),
            section.list("chunks", chunk -> chunk.array("bytes", DeferredBytes.class)));
    long total = segments.bytes();
    Section.require(
        segments.sizes.length == count
            && Arrays.stream(segments.sizes).allMatch(size -> size >= 0)
            && segments.chunks.size() == (total + CHUNK - 1) / CHUNK
            && IntStream.range(0, segments.chunks.size())
                .allMatch(
                    c ->
                        segments.chunks.get(c).length()
                            == Math.min(CHUNK, total - (long) c * CHUNK)),
        "list of corrections");
    return segments;
  }

  void write(Section section) {
    section.putArray("sizes", sizes);
    chunks.forEach(chunk -> section.append("chunks").putArray("bytes", chunk));
  }

  long bytes() {
    return offsets[sizes.length];
  }

  /** Returns some segments that follow each other. */
  byte[][] get(int first, int count) {
    byte[][] segments = new byte[count][];
    byte[] chunk = new byte[0];
    for (int s = 0, loaded = -1; s < count; s++) {
      segments[s] = new byte[sizes[first + s]];
      for (int done = 0; done < segments[s].length; ) {
        long at = offsets[first + s] + done;
        if (at / CHUNK != loaded) {
          loaded = (int) (at / CHUNK);
          chunk = chunks.get(loaded).source().get();
        }
        int length = Math.min(segments[s].length - done, CHUNK - (int) (at % CHUNK));
        System.arraycopy(chunk, (int) (at % CHUNK), segments[s], done, length);
        done += length;
      }
    }
    return segments;
  }

  /** Collects segments, in their order, in a scratch file that lives as long as the model. */
  static final class Builder {
    private final ScratchFile file;
    private final IntStream.Builder sizes = IntStream.builder();
    private long end;

    Builder(Path scratch) {
      file = new ScratchFile(scratch, 0);
    }

    void add(byte[] segment) {
      file.writeBytes(end, ByteBuffer.wrap(segment));
      sizes.add(segment.length);
      end += segment.length;
    }

    Segments build() {
      List<DeferredBytes> chunks = new ArrayList<>();
      for (long at = 0; at < end; at += CHUNK) {
        long offset = at;
        int length = (int) Math.min(CHUNK, end - at);
        chunks.add(
            new DeferredBytes(
                length,
                () -> {
                  ByteBuffer bytes = ByteBuffer.allocate(length);
                  file.readBytes(offset, bytes);
                  return bytes.array();
                }));
      }
      return new Segments(sizes.build().toArray(), chunks);
    }
  }
}
