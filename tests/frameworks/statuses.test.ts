import { checkReports } from '../support/marked-reports.js';
import { FRAMEWORKS } from './project.js';

checkReports(
  'the status of a failure',
  {
    ...FRAMEWORKS,
    header: `
      import { ConflictException, InternalServerErrorException, NotFoundException } from '@nestjs/common';
      import axios from 'axios';
      import type { Request, Response } from 'express';
      import Joi from 'joi';
      import { DatabaseError, type Pool } from 'pg';
      import { log, use } from './app.js';
      declare const pool: Pool;
    `,
  },
  {
    'an outage as a 400, though it is logged': `
      export async function route(request: Request, response: Response) {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          log.error(error);
          response.status(400).json({ error: 'Bad request' }); // <- outage
        }
      }
    `,
    'an outage as what is left': `
      export async function route(request: Request, response: Response) {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          log.error(error);
          const status = error instanceof RangeError ? 422 : 400; // <- outage
          response.sendStatus(status);
        }
      }
    `,
    'an outage as a thrown 409 in a service': `
      export async function take() {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          throw new ConflictException('Taken', { cause: error }); // <- outage
        }
      }
    `,
    "an outage as one of the project's errors": `
      class Refused extends Error {
        readonly statusCode = 403;
      }
      export async function take() {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          throw new Refused('No', { cause: error }); // <- outage
        }
      }
    `,
    "an outage through the project's responder": `
      const refuse = (response: Response) => response.status(401).json({ error: 'Unauthorized' });
      export async function route(request: Request, response: Response) {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          log.error(error);
          refuse(response); // <- outage
        }
      }
    `,
    'an outage of a fixed upstream': `
      export async function route(request: Request, response: Response) {
        try {
          await axios.post('https://bank.example/charges');
        } catch (error) {
          log.error(error);
          response.sendStatus(402); // <- outage
        }
      }
    `,
    'a leak, a lost cause and a 400 are one fault': `
      export async function take() {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          throw new ConflictException((error as Error).message); // <- outage
        }
      }
    `,
    'a leak and a lost cause are one fault': `
      export async function route(request: Request, response: Response) {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          throw new InternalServerErrorException((error as Error).message); // <- leak
        }
      }
    `,
    'an outage that leaves no trace': `
      export async function route(request: Request, response: Response) {
        try {
          await pool.query('delete from seats');
        } catch { // <- hidden
          response.sendStatus(404);
        }
      }
    `,
    'a 4xx for an identified error': `
      export async function route(request: Request, response: Response) {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          if (!(error instanceof DatabaseError && error.code === '23505')) throw error;
          response.sendStatus(409);
        }
      }
    `,
    'a 4xx once outages are set aside': `
      export async function route(request: Request, response: Response) {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          log.error(error);
          if (error instanceof DatabaseError) return response.sendStatus(503);
          response.sendStatus(400);
        }
      }
    `,
    'a 4xx for input, beside a query that is returned and so passes the catch by': `
      export async function route(request: Request, response: Response) {
        try {
          return pool.query('delete from seats', JSON.parse(request.body));
        } catch (error) {
          response.sendStatus(400);
        }
      }
    `,
    'a 4xx for input': `
      export async function route(request: Request, response: Response) {
        try {
          use(JSON.parse(request.body));
        } catch (error) {
          log.error(error);
          response.sendStatus(400);
        }
      }
    `,
    "a 4xx for the caller's own address": `
      export async function route(request: Request, response: Response) {
        try {
          await axios.get(request.body.url);
        } catch (error) {
          log.error(error);
          response.sendStatus(400);
        }
      }
    `,
    'a route that tests a connection': `
      export async function testDatabase(request: Request, response: Response) {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          log.error(error);
          response.sendStatus(400);
        }
      }
    `,
    'a webhook, whose sender tries again after a 4xx too': `
      import type Stripe from 'stripe';
      declare const stripe: Stripe;
      export async function receive(request: Request, response: Response) {
        const { id } = stripe.webhooks.constructEvent(request.body, '', '');
        try {
          await pool.query('insert into events values ($1)', [id]);
        } catch (error) {
          log.error(error);
          return response.status(400).send('Not handled');
        }
      }
    `,
    'a 4xx with a reason': `
      export async function route(request: Request, response: Response) {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          log.error(error);
          // Any other status would tell a guesser that the account exists.
          response.sendStatus(401);
        }
      }
    `,
    'a returned failure, whose status is chosen elsewhere': `
      import { ResultAsync } from 'neverthrow';
      class Unsaved extends Error {}
      const save = () => ResultAsync.fromPromise(pool.query('delete from seats'), (cause) => new Unsaved('No', { cause }));
      export async function route(request: Request, response: Response) {
        const saved = await save();
        const error: unknown = saved.isErr() && saved.error;
        if (error instanceof Unsaved) response.sendStatus(422);
      }
    `,
    'a status in a log line': `
      export async function route(request: Request, response: Response) {
        try {
          await pool.query('delete from seats');
        } catch (error) {
          log.error({ status: 400, error });
          response.sendStatus(500);
        }
      }
    `,
    'a 4xx that an outer handler takes': `
      export async function route(request: Request, response: Response) {
        try {
          await pool.query('delete from seats').catch((cause) => {
            throw new ConflictException('Taken', { cause });
          });
        } catch (error) {
          log.error(error);
          response.sendStatus(500);
        }
      }
    `,
    "a route's own 404 as a 500": `
      export async function route(request: Request, response: Response) {
        try {
          if (!request.params.id) throw new NotFoundException();
          await pool.query('delete from seats');
        } catch (error) {
          log.error(error);
          response.sendStatus(500); // <- refusal
        }
      }
    `,
    "a route's own 404 that is thrown on": `
      export async function route(request: Request, response: Response) {
        try {
          if (!request.params.id) throw new NotFoundException();
          await pool.query('delete from seats');
        } catch (error) {
          if (error instanceof NotFoundException) throw error;
          log.error(error);
          response.sendStatus(500);
        }
      }
    `,
    "a route's own 404 whose status is read": `
      export async function route(request: Request, response: Response) {
        try {
          if (!request.params.id) throw new NotFoundException();
          await pool.query('delete from seats');
        } catch (error) {
          log.error(error);
          response.sendStatus((error as { status?: number }).status ?? 500);
        }
      }
    `,
    'a rejected body as a 500': `
      export async function route(request: Request, response: Response) {
        try {
          const { body } = request;
          use(await Joi.object().validateAsync(body));
          await pool.query('delete from seats');
        } catch (error) {
          if (error instanceof ConflictException) return response.sendStatus(409);
          log.error(error);
          response.sendStatus(500); // <- input
        }
      }
    `,
    'a rejected body of a web request as a 500': `
      export async function POST(request: globalThis.Request) {
        try {
          use(Joi.attempt(await request.json(), Joi.object()));
          return Response.json({});
        } catch (error) {
          log.error(error);
          return Response.json({}, { status: 500 }); // <- input
        }
      }
    `,
    'a rejected body that is told apart': `
      export async function route(request: Request, response: Response) {
        try {
          use(Joi.attempt(request.body, Joi.object()));
          await pool.query('delete from seats');
        } catch (error) {
          if (error instanceof Joi.ValidationError) return response.sendStatus(400);
          log.error(error);
          response.sendStatus(500);
        }
      }
    `,
    'a rejected body of NestJS as a 500': `
      import { Body, Controller, Post } from '@nestjs/common';
      @Controller()
      export class Seats {
        @Post() take(@Body() seat: unknown) {
          try {
            use(Joi.attempt(seat, Joi.object()));
          } catch (cause) {
            throw new InternalServerErrorException('No seat', { cause }); // <- input
          }
        }
      }
    `,
    'a rejected row': `
      export async function route(request: Request, response: Response) {
        try {
          use(Joi.attempt(await pool.query('table seats'), Joi.object()));
        } catch (error) {
          log.error(error);
          response.sendStatus(500);
        }
      }
    `,
    "a client's one wrapper identifies nothing": `
      export async function charge() {
        try {
          return await axios.post('https://bank.example/charges');
        } catch (error) { // <- lostWrite
          if (axios.isAxiosError(error)) return 'declined';
          throw error;
        }
      }
    `,
    "a client's failures that are caught by class, and logged": `
      export async function charge() {
        try {
          await axios.post('https://bank.example/charges');
        } catch (error) {
          if (!axios.isAxiosError(error)) throw error;
          log.error(error);
        }
      }
    `,
    "a client's failure with a tested status": `
      export async function charge() {
        try {
          return await axios.post('https://bank.example/charges');
        } catch (error) {
          if (axios.isAxiosError(error) && error.response?.status === 402) return 'declined';
          throw error;
        }
      }
    `,
  },
);
