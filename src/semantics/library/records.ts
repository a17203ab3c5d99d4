// The structs of system headers, and the making of a record that has no source.

import { SourceFile } from '../../source/source-file.js';
import type { Extent, Token } from '../../preprocess/token.js';
import type { Field, RecordInfo, RecordType, Type } from '../types.js';
import { UNQUALIFIED } from './scalars.js';
import type { Table } from './table.js';

export interface StructEntry {
  /** `type name`, with `;` between. */
  readonly fields: string;
  /** Every system has these fields, in this order, and no others. */
  readonly isComplete?: boolean;
  /** Of a struct whose fields differ between systems while its size does not. */
  readonly size?: number;
}

export const STRUCTS: Table<StructEntry> = {
  timeval: { fields: 'time_t tv_sec; suseconds_t tv_usec', isComplete: true },
  timespec: { fields: 'time_t tv_sec; long tv_nsec', isComplete: true },
  itimerval: { fields: 'struct timeval it_interval; struct timeval it_value', isComplete: true },
  itimerspec: { fields: 'struct timespec it_interval; struct timespec it_value', isComplete: true },
  timezone: { fields: 'int tz_minuteswest; int tz_dsttime', isComplete: true },
  utimbuf: { fields: 'time_t actime; time_t modtime', isComplete: true },
  iovec: { fields: 'void* iov_base; size_t iov_len', isComplete: true },
  pollfd: { fields: 'int fd; short events; short revents', isComplete: true },
  option: { fields: 'const char* name; int has_arg; int* flag; int val', isComplete: true },
  in_addr: { fields: 'in_addr_t s_addr', size: 4 },
  in6_addr: { fields: 'uint8_t[16] s6_addr', size: 16 },
  sockaddr: { fields: 'sa_family_t sa_family', size: 16 },
  sockaddr_in: {
    fields: 'sa_family_t sin_family; in_port_t sin_port; struct in_addr sin_addr; char[8] sin_zero',
    size: 16,
  },
  sockaddr_in6: {
    fields:
      'sa_family_t sin6_family; in_port_t sin6_port; uint32_t sin6_flowinfo; struct in6_addr sin6_addr; uint32_t sin6_scope_id',
    size: 28,
  },
  sockaddr_storage: { fields: 'sa_family_t ss_family', size: 128 },
  sockaddr_un: { fields: 'sa_family_t sun_family; char[?] sun_path' },
  addrinfo: {
    fields:
      'int ai_flags; int ai_family; int ai_socktype; int ai_protocol; struct sockaddr* ai_addr; char* ai_canonname; struct addrinfo* ai_next',
  },
  hostent: { fields: 'char* h_name; char** h_aliases; char** h_addr_list' },
  msghdr: { fields: 'void* msg_name; struct iovec* msg_iov; void* msg_control; int msg_flags' },
  tm: {
    fields:
      'int tm_sec; int tm_min; int tm_hour; int tm_mday; int tm_mon; int tm_year; int tm_wday; int tm_yday; int tm_isdst',
  },
  stat: { fields: 'mode_t st_mode; uid_t st_uid; gid_t st_gid; off_t st_size' },
  sigaction: { fields: 'int sa_flags' },
  dirent: { fields: 'char[?] d_name' },
  passwd: { fields: 'char* pw_name; char* pw_passwd; uid_t pw_uid; gid_t pw_gid; char* pw_dir; char* pw_shell' },
  group: { fields: 'char* gr_name; gid_t gr_gid; char** gr_mem' },
  'FILE DIR rlimit rusage termios winsize utsname linger flock epoll_event statvfs ifreq ifaddrs': { fields: '' },
};

/** The path of the file in which the fields of library records seem to stand. No finding or note may be placed there. */
export const LIBRARY_PATH = '<library>';

const NO_TOKEN: Token = {
  kind: 'other',
  text: '',
  file: new SourceFile(LIBRARY_PATH, ''),
  start: 0,
  end: 0,
  expansion: undefined,
  isMacroArgument: false,
};
const NOWHERE: Extent = { first: NO_TOKEN, last: NO_TOKEN };

const PLAIN_FIELD = {
  at: NOWHERE,
  isUnnamed: false,
  isBitField: false,
  bitWidth: undefined,
  initializer: undefined,
  isMutable: false,
  isPacked: false,
  isNonString: false,
  alignment: undefined,
} as const;

type Identity = Pick<RecordInfo, 'keyword' | 'name' | 'libraryName' | 'isComplete' | 'templateArguments' | 'length'>;

/** The fields are asked for when first read, so that a struct may point at itself. */
export function libraryRecord(identity: Identity, members: () => readonly Pick<Field, 'name' | 'type'>[]): RecordType {
  let fields: readonly Field[] | undefined;
  const record: RecordInfo = {
    ...identity,
    get fields(): readonly Field[] {
      return (fields ??= members().map((member, index) => ({ ...PLAIN_FIELD, ...member, owner: record, index })));
    },
    at: undefined,
    bases: [],
    methods: [],
    isTemplated: false,
    isPacked: false,
    pack: undefined,
    alignment: undefined,
  };
  return { kind: 'record', record, ...UNQUALIFIED };
}

export function structOf(tag: string, entry: StructEntry, typeOf: (spelling: string) => Type): RecordType {
  const isComplete = entry.isComplete ?? false;
  return libraryRecord({ keyword: 'struct', name: tag, libraryName: tag, isComplete, templateArguments: [] }, () =>
    entry.fields
      .split('; ')
      .filter((field) => field !== '')
      .map((field) => {
        const space = field.lastIndexOf(' ');
        return { name: field.slice(space + 1), type: typeOf(field.slice(0, space)) };
      }),
  );
}
