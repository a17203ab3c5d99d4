// Which of the shipped models in models/ an #include switches on, and the macros that stand in for a missing header's.

import { assetBytes } from '../../source/assets.js';
import { memoized } from '../../source/memoized.js';

const HEADERS: Readonly<Record<string, RegExp>> = {
  'glib.h': /^(?:glib(?:-object|-unix)?\.h|(?:glib|gobject|gio|gtk|gdk|gst)\/.*)$/,
  'openssl.h': /^openssl\//,
  'zlib.h': /^zlib\.h$/,
  'curl.h': /^curl\//,
  'sqlite.h': /^sqlite3(?:ext)?\.h$/,
  'freertos.h': /^(?:freertos\/.*|(?:Arduino_|STM32)?FreeRTOS\.h)$/,
  'zephyr.h': /^zephyr(?:\.h$|\/)/,
  'esp-idf.h':
    /^(?:esp_(?:err|log|check|system|heap_caps|timer|wifi|mac|random|event)|nvs_flash|driver\/(?:gpio|uart))\.h$/,
  'stm32-hal.h': /^stm32\w+_hal(?:_\w+)?\.h$/,
  'stm32-gpio.h': /^stm32(?!f1)\w+_hal(?:_\w+)?\.h$/,
  'stm32-gpio-f1.h': /^stm32f1xx_hal(?:_\w+)?\.h$/,
  'arduino.h': /^(?:Arduino|WProgram)\.h$/,
  'qt.hpp': /^(?:Q[A-Z][A-Za-z0-9]+|Qt[A-Z]\w+(?:\/.*)?|q(?:global|object|string)\.h)$/,
};

const DEFINITION = /^#define (.*)$/gm;

const modelsByHeader = new Map<string, readonly string[]>();
const texts = new Map<string, string>();

export const SHIPPED_MODELS = Object.keys(HEADERS);

export function modelsOfHeader(name: string): readonly string[] {
  let models = modelsByHeader.get(name);
  if (!models)
    modelsByHeader.set(structuredClone(name), (models = SHIPPED_MODELS.filter((own) => HEADERS[own]?.test(name))));
  return models;
}

export function textOfModel(model: string): string {
  return memoized(texts, model, () => assetBytes(`models/${model}`).toString());
}

/** Each as the operand of its `#define`, which stands on one line. */
export function macrosOfModel(model: string): string[] {
  return Array.from(textOfModel(model).matchAll(DEFINITION), ([, operand = '']) => operand);
}
