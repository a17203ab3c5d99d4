// Common Win32 calls. A `?*` buffer holds `char` or `wchar_t`, as the A or W form or `UNICODE` decides.

import type { FunctionEntry } from '../signature.js';
import type { Table } from '../table.js';
import { allocates, copies, fills, NO_RETURN, RETURNS_FIRST } from './effects.js';

function inEveryWidth(names: string): string {
  return names
    .split(' ')
    .map((name) => `${name} ${name}A ${name}W`)
    .join(' ');
}

export const WINDOWS_FUNCTIONS: Table<FunctionEntry> = {
  'ZeroMemory RtlZeroMemory SecureZeroMemory RtlSecureZeroMemory': ['void (out void*[1], SIZE_T)', fills()],
  'FillMemory RtlFillMemory': ['void (out void*[1], SIZE_T, BYTE)', fills(2)],
  'CopyMemory MoveMemory RtlCopyMemory RtlMoveMemory': ['void (out void*[2], in void*[2], SIZE_T)', copies('bytes')],
  // A flag may ask for zeroes, so the memory counts as filled.
  HeapAlloc: ['void* (HANDLE, DWORD, SIZE_T)', allocates('copied', 2)],
  HeapReAlloc: ['void* (HANDLE, DWORD, void*, SIZE_T)', { ...allocates('copied', 3), frees: 2 }],
  'LocalAlloc GlobalAlloc': ['void* (UINT, SIZE_T)', allocates('copied', 1)],
  CoTaskMemAlloc: ['void* (SIZE_T)', allocates('unset', 0)],
  _aligned_malloc: ['void* (size_t, size_t)', allocates('unset', 0)],
  HeapFree: ['BOOL (HANDLE, DWORD, void*)', { frees: 2 }],
  'LocalFree GlobalFree': ['void* (void*)', { frees: 0 }],
  'CoTaskMemFree _aligned_free': ['void (void*)', { frees: 0 }],

  ReadFile: ['BOOL (HANDLE, out void*[2], DWORD, out DWORD*, OVERLAPPED*)', { receives: 1 }],
  WriteFile: ['BOOL (HANDLE, in void*[2], DWORD, out DWORD*, OVERLAPPED*)', { emits: 1 }],
  'CloseHandle SetEvent ResetEvent FreeLibrary': 'BOOL (HANDLE)',
  closesocket: 'int (SOCKET)',
  WaitForSingleObject: 'DWORD (HANDLE, DWORD)',
  WaitForMultipleObjects: 'DWORD (DWORD, const HANDLE*[0], BOOL, DWORD)',
  GetLastError: 'DWORD ()',
  'SetLastError Sleep': 'void (DWORD)',
  'ExitProcess ExitThread __fastfail': ['void (UINT)', NO_RETURN],

  // A source length of -1 stands for "up to the terminator".
  MultiByteToWideChar: 'int (UINT, DWORD, text char*[3], int, out wchar_t*[5], int)',
  WideCharToMultiByte: 'int (UINT, DWORD, text wchar_t*[3], int, out char*[5], int, const char*, BOOL*)',
  [inEveryWidth('GetModuleFileName GetWindowText GetClassName')]: 'DWORD (?, out ?*[2], DWORD)',
  [inEveryWidth('GetCurrentDirectory GetTempPath')]: 'DWORD (DWORD, out ?*[0])',
  [inEveryWidth('GetSystemDirectory GetWindowsDirectory')]: 'UINT (out ?*[1], UINT)',
  [inEveryWidth('GetEnvironmentVariable ExpandEnvironmentStrings GetLongPathName GetShortPathName')]:
    'DWORD (text ?*, out ?*[2], DWORD)',
  [inEveryWidth('GetFullPathName')]: 'DWORD (text ?*, DWORD, out ?*[1], ?)',
  [inEveryWidth('LoadString')]: 'int (HINSTANCE, UINT, out ?*[3], int)',
  [inEveryWidth('OutputDebugString')]: 'void (text ?*)',
  [inEveryWidth('StringCchCopy')]: ['HRESULT (out ?*[1], size_t, text ?*)', copies('string', 0, 2)],
  [inEveryWidth('StringCchCat')]: ['HRESULT (edit ?*[1], size_t, text ?*)', copies('append', 0, 2)],
  [inEveryWidth('StringCchPrintf')]: 'HRESULT (out ?*[1], size_t, text ?*, ...)',
  [inEveryWidth('lstrlen')]: ['int (text ?*)', { measuresString: 0 }],
  [inEveryWidth('lstrcpy')]: ['?* (out ?*, text ?*)', { ...copies('string'), ...RETURNS_FIRST }],
  [inEveryWidth('lstrcpyn')]: ['?* (out ?*[2], text ?*[2], int)', { ...copies('string'), ...RETURNS_FIRST }],
  [inEveryWidth('lstrcat')]: ['?* (edit ?*, text ?*)', { ...copies('append'), ...RETURNS_FIRST }],
};
