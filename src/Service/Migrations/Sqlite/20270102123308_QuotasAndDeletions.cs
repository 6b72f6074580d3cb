using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Likewise.Service.Migrations.Sqlite
{
    /// <inheritdoc />
    internal partial class QuotasAndDeletions : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<long>(
                name: "StoredBytes",
                table: "Styles",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<DateTime>(
                name: "KeepUntil",
                table: "Jobs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "QuotaBytes",
                table: "Jobs",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "StoredBytes",
                table: "Jobs",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<string>(
                name: "BlobPlace",
                table: "Installations",
                type: "TEXT",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "Deletions",
                columns: table => new
                {
                    Folder = table.Column<string>(type: "TEXT", nullable: false),
                    Keys = table.Column<string>(type: "TEXT", nullable: false),
                    RowCreatedAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Deletions", x => x.Folder);
                });

            migrationBuilder.CreateTable(
                name: "Usage",
                columns: table => new
                {
                    Owner = table.Column<string>(type: "TEXT", nullable: false),
                    Bytes = table.Column<long>(type: "INTEGER", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Usage", x => x.Owner);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Jobs_KeepUntil",
                table: "Jobs",
                column: "KeepUntil");

            // What is stored already counts towards the quota.
            migrationBuilder.Sql(
                """
                UPDATE "Styles" SET "StoredBytes" = (SELECT COALESCE(SUM(value), 0) FROM json_tree("Styles"."Form") WHERE key = 'size');
                UPDATE "Jobs" SET "StoredBytes" = (SELECT COALESCE(SUM(value), 0) FROM json_tree("Jobs"."Outputs") WHERE key = 'size');
                UPDATE "Jobs" SET "StoredBytes" =
                  (SELECT COALESCE(SUM((SELECT COALESCE(SUM(value), 0) FROM json_tree(form."Form") WHERE key = 'size')), 0)
                    FROM "JobForms" AS form WHERE form."JobId" = "Jobs"."Id")
                  + (SELECT COALESCE(SUM((SELECT COALESCE(SUM(value), 0) FROM json_tree(step."Outputs") WHERE key = 'size')), 0)
                    FROM "Steps" AS step WHERE step."JobId" = "Jobs"."Id")
                WHERE "FinishedAt" IS NULL;
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Deletions");

            migrationBuilder.DropTable(
                name: "Usage");

            migrationBuilder.DropIndex(
                name: "IX_Jobs_KeepUntil",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "StoredBytes",
                table: "Styles");

            migrationBuilder.DropColumn(
                name: "KeepUntil",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "QuotaBytes",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "StoredBytes",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "BlobPlace",
                table: "Installations");
        }
    }
}
