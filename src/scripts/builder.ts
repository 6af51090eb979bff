import type { CommonField, PackedForm } from '../../generator/views/builder/fields.ts';
import { unpack } from '../../generator/views/builder/fields.ts';
import { startBuilder } from '../browser/command/builder.ts';
import { startParameterList } from '../browser/command/parameter-list.ts';
import { rowOf } from '../browser/command/rows.ts';
import { byId } from '../browser/elements.ts';

declare const atlasCommon: CommonField[] | undefined;

const data: PackedForm = JSON.parse(byId('form-data').textContent);
const rows = unpack(data, typeof atlasCommon === 'undefined' ? [] : atlasCommon).parameters.map(rowOf);
const list = startParameterList(data, rows);
startBuilder(data, rows, list);
