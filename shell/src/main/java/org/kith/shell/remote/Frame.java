package org.kith.shell.remote;

import com.google.protobuf.ByteString;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.Cost;
import org.kith.overlay.wire.Codec;
import org.kith.overlay.wire.Tag;
import org.kith.shell.format.Format;
import org.kith.shell.input.UserFile;
import org.kith.shell.output.Page;
import org.kith.storage.read.ReadOptions;

/**
 * The messages between a shell and a node, in one conversation for each command. The shell opens with a {@link Command}, the node
 * may then ask for the files that it names, and ends with {@link Done} or {@link Failed}, or with an {@link Offer}. A stream is any number of
 * {@link Chunk}s and an {@link End}.
 */
sealed interface Frame {
    Codec<Frame> CODEC = Codec.of(Frame.class);

    /**
     * What the user typed.
     *
     * @param session the same for all commands of one shell
     * @param words none, to learn only that the node is there
     * @param json whether the reply is wanted as JSON, or else as text of at most {@code width} columns
     * @param captured whether it is wanted both as JSON and as text whose tables are not laid out
     *
     */
    @Tag(1)
    record Command(String session, List<String> words, boolean json, int width, Format format, boolean captured)
            implements Frame {}

    /** The shell answers with a stream of UTF-8. */
    @Tag(2)
    record WantText(UserFile file) implements Frame {}

    /** The shell parses the files, and answers with {@link Parsed} and a stream of whole quads. */
    @Tag(3)
    record WantQuads(List<UserFile> files, ReadOptions options) implements Frame {}

    @Tag(4)
    record Parsed(int files, List<String> warnings, List<Prefix> prefixes) implements Frame {}

    record Prefix(String name, String namespace) {}

    /** A stream of UTF-8 follows, for the shell to save. */
    @Tag(5)
    record Save(UserFile file) implements Frame {}

    @Tag(6)
    record Chunk(ByteString bytes) implements Frame {}

    @Tag(7)
    record End(List<String> warnings) implements Frame {}

    /** A stream follows with the reply's JSON. */
    @Tag(8)
    record Result() implements Frame {}

    /** Some of the reply's text. */
    @Tag(9)
    record Printed(List<Page.Row> rows) implements Frame {}

    /**
     * The rest of the reply.
     *
     * @param fresh whether the node had no such session before
     * @param prompt the session's prompt after the command
     */
    @Tag(10)
    record Done(@Nullable Cost cost, boolean complete, List<String> warnings, boolean fresh, String prompt)
            implements Frame {}

    @Tag(11)
    record Failed(String message, boolean wrongUsage) implements Frame {}

    /** Opens a conversation in place of a command, when Tab is pressed. */
    @Tag(12)
    record Complete(String session, String label, String start) implements Frame {}

    /** Answers {@link Complete} and {@link News}, or carries some items of a listing, each as JSON. */
    @Tag(13)
    record Strings(List<String> list) implements Frame {}

    /** Opens a conversation in place of a command, to ask what others have said. */
    @Tag(14)
    record News(String session) implements Frame {}

    /**
     * Stands in place of a reply that has a listing. The shell answers with {@link WantListing}, and may close the conversation when it
     * has read enough.
     *
     * @param json the reply's, without the listing
     * @param name the field that the listing belongs in
     * @param document whether the text is a document such as CSV
     */
    @Tag(15)
    record Offer(String json, String name, Done done, boolean document) implements Frame {}

    /**
     * The node answers with any number of {@link Strings} and {@link Printed}, and an {@link End} with the gaps.
     *
     * @param width for {@link Form#TEXT}
     * @param bytes for {@link Form#HELD}
     */
    @Tag(16)
    record WantListing(Form form, int width, long bytes) implements Frame {}

    enum Form {
        JSON,
        TEXT,
        /** Text whose tables are not laid out. */
        CAPTURED,
        /** Both JSON and captured text, of as many items as the shell has room for. */
        HELD
    }
}
