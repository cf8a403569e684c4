package org.onlydense.plugin.bridge;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.workflow.export.FrameBuilder;
import org.onlydense.workflow.export.Preview;
import org.onlydense.workflow.model.Particles;

/** Makes the replies about one set of particles. Python gets what never changes only once. */
final class FrameReplies {
  private final Particles particles;
  private final boolean moves;
  private final Frame reference;
  private final float[] zeros;
  private Preview preview;

  FrameReplies(Particles particles, List<Field> fields) {
    this.particles = particles;
    this.moves = Fields.of(fields).moves();
    this.reference = new FrameBuilder(particles, fields).build();
    this.zeros = new float[reference.size()];
    this.preview = Preview.of(particles, 1);
  }

  /** Returns the share of the particles that a request asks for. */
  Preview preview(Message request) {
    double fraction = request.get("fraction").asDouble(1);
    if (fraction != preview.fraction()) {
      preview = Preview.of(particles, fraction);
    }
    return preview;
  }

  /** Returns an array of zeros, of which a reply sends the name but not the values. */
  DataArray zeros(String name) {
    return DataArray.of(name, 1, zeros);
  }

  /** Returns the reference positions and the constant arrays. */
  Message particles(Message request) {
    Preview shown = preview(request);
    var reply = new Message().add(shown.thin(reference.points().named(Message.POINTS)));
    reference.pointArrays().forEach(array -> reply.add(shown.thin(array)));
    return reply.put("grid", shown.grid());
  }

  /** Returns what a frame adds to {@link #particles}, except the arrays that are left out. */
  Message frame(Message request, Frame frame, Collection<String> leftOut) {
    Preview shown = preview(request);
    var reply = new Message();
    Map<String, double[][]> ranges = new LinkedHashMap<>();
    List<String> named = new ArrayList<>();
    if (moves) {
      reply.add(shown.thin(frame.points().named(Message.POINTS)));
    }
    for (DataArray array : frame.pointArrays()) {
      if (array.storage() == zeros) {
        named.add(array.name());
        ranges.put(array.name(), new double[1][2]);
      } else if (!isConstant(array) && !leftOut.contains(array.name())) {
        reply.add(shown.thin(array));
      }
    }
    if (request.get("ranges").asBoolean()) {
      reply
          .arrays()
          .forEach(a -> ArrayRanges.of(a).ifPresent(found -> ranges.put(a.name(), found)));
      reply.put("ranges", ranges);
    }
    Map<String, Object> notes = new LinkedHashMap<>();
    frame.fieldArrays().forEach(note -> notes.put(note.name(), inJson(note)));
    return reply.put("zeros", named).put("notes", notes);
  }

  private boolean isConstant(DataArray array) {
    return reference.pointArrays().stream()
        .anyMatch(known -> known.name().equals(array.name()) && known.storage() == array.storage());
  }

  /** A lone value travels as a number; the bytes of a longer array become Base64. */
  private static Object inJson(DataArray note) {
    return note.length() == 1
        ? note.getDouble(0)
        : Map.of(
            "type",
            note.type().name().toLowerCase(Locale.ROOT),
            "components",
            note.components(),
            "bytes",
            note.toBytes());
  }
}
