package org.onlydense.rom;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;

/**
 * The caller's own data in a model, such as ids, saved with it. Reading an entry that is missing or
 * of another type is a {@link DataException}.
 */
public final class Attachments {
  private final Section section;

  private Attachments(Section section) {
    this.section = section;
  }

  public static Attachments of(Model model) {
    return new Attachments(model.parts.attachments());
  }

  /** Throws the error for stored data whose parts do not fit together. */
  public static void require(boolean holds, String what) {
    Section.require(holds, what);
  }

  public boolean has(String name) {
    return section.has(name);
  }

  /** Stores text, a number, or a record or collection of them. */
  public Attachments put(String name, @Nullable Object value) {
    section.put(name, value);
    return this;
  }

  /** Stores an array of byte, int, float or double, which is not copied. */
  public Attachments putArray(String name, Object array) {
    section.putArray(name, array);
    return this;
  }

  /** Returns a new, empty group under this one. */
  public Attachments add(String name) {
    return new Attachments(section.add(name));
  }

  /** Returns a new, empty group at the end of a list. */
  public Attachments append(String name) {
    return new Attachments(section.append(name));
  }

  public Attachments section(String name) {
    return new Attachments(section.section(name));
  }

  /** Returns the groups of a list, or none if it was never appended to. */
  public List<Attachments> list(String name) {
    return section.list(name, Attachments::new);
  }

  public <T> T get(String name, Class<T> type) {
    return section.get(name, type);
  }

  public String text(String name) {
    return section.text(name);
  }

  public int integer(String name) {
    return section.integer(name);
  }

  public <T> T array(String name, Class<T> type) {
    return section.array(name, type);
  }
}
