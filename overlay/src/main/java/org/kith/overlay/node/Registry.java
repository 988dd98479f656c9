package org.kith.overlay.node;

import org.kith.overlay.Internal;

/** Every number by which Kith's own modules name something on the wire or on disk. One that was released never gets another meaning. */
@Internal
public final class Registry {
    /** All below {@link Service#FIRST_FREE_ID}. A call and a routed question may share one. 15 and 53 are retired. */
    public enum ServiceId {
        FIND(1),
        HELLO(2),
        LOCATE(3),
        PING(4),
        GOODBYE(5),
        ANNOUNCE(6),
        SHARE_PROMISE(7),
        SHARE_ACCEPT(8),
        SHARE_LEASE(9),
        SHARE_WRITE(10),
        SHARE_SUMMARISE(11),
        SHARE_COMPARE(12),
        SHARE_PATCH(13),
        SHARE_MARK_COPY(14),
        REFERENCES_NOTE(16),
        REFERENCES_USES(17),
        ENTRIES_PUT(18),
        ENTRIES_MATCH(19),
        REFERENCES_OWN(20),
        REFERENCES_REVISE(21),
        ENTRIES_REMOVE(22),
        ENTRIES_STAR(23),
        ENTRIES_COUNT(24),
        PUBLISHERS_CHANGING(50),
        PUBLISHER_STATE(51),
        DIRECTORY_OWN(52),
        AUDIT_VIEW(54),
        AUDIT_FINGERPRINT(55),
        PUBLISHERS_EDIT(56),
        PUBLISHERS_READ(57),
        ENTRIES_SWEEP(58),
        RESTORE(59),
        CENSUS_WHO(60),
        CENSUS_ENTRIES(61),
        TERM_USAGE(64),
        DIRECTORY_ENTER(65),
        DIRECTORY_READ(66),
        REMOTE_TASK(67),
        GATEWAYS_NOTE(68),
        GATEWAYS_DUE(69),
        GATEWAYS_OUTDATED(70),
        RENDEZVOUS(96),
        MEMBER_QUERY(97),
        PIPE_DELIVERY(98),
        PEER_INFORMATION(99);

        private final int number;

        ServiceId(int number) {
            this.number = number;
        }

        public int number() {
            return number;
        }
    }

    /** The kinds of remote task, from 1. */
    public enum TaskId {
        ENTITIES_READ(1),
        NAME_FIND(2),
        ENTITIES_SCAN(3),
        GATEWAYS_REFRESH(10),
        PEER_FLOOD_VISIT(20),
        ENTITY_FLOOD_VISIT(21),
        SEMANTIC_LINK_GREET(30),
        SEMANTIC_LINK_CHOOSE(31),
        LINK_STATE_ISSUE(32),
        LINK_STATE_PASS_ON(33),
        LINK_STATE_TAKE(34),
        ZONE_REACH(35),
        ZONE_PLAN(36),
        ZONE_CAST(37),
        ZONE_RETRIEVE(38),
        GROUP_MEMBER_ENTITIES(40),
        GROUP_MEMBER_DIVIDE(41),
        GROUP_MEMBER_REACH(42),
        GROUP_MEMBER_RETRIEVE(43),
        SUPER_PEER_ENROL(44),
        SUPER_PEER_ENTITIES(45),
        SUPER_PEER_DIVIDE(46),
        SUPER_PEER_LOCATE(47),
        SUPER_PEER_REFINE(48),
        SUPER_PEER_PLAN(49),
        REPAIR(60),
        CONVERSATION(61),
        CONVERSATION_TURN(62);

        private final int number;

        TaskId(int number) {
            this.number = number;
        }

        public int number() {
            return number;
        }
    }

    /** The first byte of a stored record's address, which says what kind of record it is. */
    public enum KeySpace {
        REFERENCES(0),
        ENTRIES_BY_SUBJECT(1),
        ENTRIES_BY_PREDICATE(2),
        ENTRIES_BY_OBJECT(3),
        DIRECTORY(16),
        GATEWAY_VERSIONS(17),
        DIRECTORY_EPOCH(18),
        ADVERTISEMENTS(96),
        OWN_ADVERTISEMENTS(97),
        PUBLISHERS(200),
        CHANGING_PUBLISHERS(201);

        private final int number;

        KeySpace(int number) {
            this.number = number;
        }

        public int number() {
            return number;
        }
    }

    private Registry() {}
}
